package io.multikey.http.schema;

import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Key;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.PinJson;
import io.multikey.transfer.json.SettingsJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A change, under the name of the batch operation that would make it. */
@Schema(name = "Change", description = "Has only the fields that belong to its `op`.")
@RegisterForReflection
public record ChangeReply(
    Op op,
    @Nullable Key key,
    @Nullable ItemReply item,
    @Nullable PinJson pin,
    @Nullable LinkReply link,
    @Nullable SettingsJson settings) {
  /** The kinds of change. */
  @Schema(name = "ChangeKind")
  public enum Op {
    PUT,
    DELETE,
    PIN,
    UNPIN,
    LINK,
    UNLINK,
    SETTINGS,
    DROP
  }

  public static ChangeReply of(SectionName section, Change change, @Nullable Entry value) {
    return change.match(
        put -> onItem(Op.PUT, put.item().key(), ItemReply.of(section, put.item(), value)),
        delete -> onItem(Op.DELETE, delete.key(), null),
        declare -> of(declare.declaration(), true),
        retract -> of(retract.declaration(), false),
        drop -> onItem(Op.DROP, null, null));
  }

  private static ChangeReply of(Declaration declaration, boolean added) {
    return declaration.match(
        configuration ->
            new ChangeReply(
                Op.SETTINGS, null, null, null, null, SettingsJson.of(configuration.settings())),
        pin -> new ChangeReply(added ? Op.PIN : Op.UNPIN, null, null, PinJson.of(pin), null, null),
        link ->
            new ChangeReply(
                added ? Op.LINK : Op.UNLINK, null, null, null, LinkReply.of(link), null));
  }

  private static ChangeReply onItem(Op op, @Nullable Key key, @Nullable ItemReply item) {
    return new ChangeReply(op, key, item, null, null, null);
  }
}
