package io.multikey.http.v2;

import io.multikey.catalog.Outcome;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.Urls;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.ContentType;
import io.multikey.model.EntityTag;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import java.util.concurrent.CompletionStage;

/** The writes that are the same by key and by address, and how a written item is reported. */
final class ItemReplies {
  private ItemReplies() {}

  static CompletionStage<Reply> putValue(Call call, Uploads uploads, Writes writes, Target target) {
    if (call.header("Content-Range") != null) {
      throw Refusal.badRequest("A value is replaced whole, so Content-Range is refused");
    }
    ContentType contentType = call.contentType();
    Precondition condition = call.precondition();
    return uploads.value(
        call,
        value ->
            writes.run(
                call,
                draft ->
                    ItemWrites.put(
                        draft, target, condition, content -> content.with(contentType, value)),
                outcome -> written(call, outcome, EntityTag.Form.PLAIN)));
  }

  static CompletionStage<Reply> delete(Call call, Writes writes, Target target) {
    Precondition condition = call.precondition();
    return writes.run(
        call, draft -> ItemWrites.delete(draft, target, condition), outcome -> new Reply(204));
  }

  /** The form is that of a read of the same URL. */
  static Reply written(Call call, Outcome<Written> outcome, EntityTag.Form form) {
    Item item = outcome.result().item();
    boolean created = outcome.result().created();
    return Reply.json(created ? 201 : 200, Wire.item(call.section(), item, null))
        .etag(EntityTag.of(item, form))
        .header(created ? "Location" : "Content-Location", Urls.item(call.section(), item.key()));
  }
}
