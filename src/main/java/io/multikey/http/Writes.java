package io.multikey.http;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.schema.DryRun;
import io.multikey.http.schema.ItemReply;
import io.multikey.http.schema.Urls;
import io.multikey.model.EntityTag;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;

/** Runs a route's write, for real or as a dry run, and makes the response. */
@Singleton
public final class Writes {
  private final Catalog catalog;

  Writes(Catalog catalog) {
    this.catalog = catalog;
  }

  public <T, R> CompletionStage<RestResponse<R>> run(
      SectionName section,
      WriteOptions options,
      Function<Draft, T> work,
      Function<Outcome<T>, ResponseBuilder<R>> reply) {
    return answer(section, catalog.write(section, options.dryRun(), options.note(), work), reply);
  }

  public CompletionStage<RestResponse<Void>> drop(SectionName section, WriteOptions options) {
    return answer(
        section,
        catalog.drop(section, options.dryRun(), options.note(), options.precondition()),
        outcome ->
            noContent(outcome).header("ETag", EntityTag.ofSection(outcome.version()).toString()));
  }

  /**
   * A dry run answers with a {@link DryRun} instead, as the API's description says of each write.
   */
  @SuppressWarnings("unchecked") // The entity is only ever written as JSON.
  public static <T, R> CompletionStage<RestResponse<R>> answer(
      SectionName section,
      CompletionStage<Outcome<T>> write,
      Function<Outcome<T>, ResponseBuilder<R>> reply) {
    return write.thenApply(
        outcome -> {
          RestResponse<R> real = reply.apply(outcome).build();
          return outcome.forecast() == null
              ? real
              : (RestResponse<R>)
                  RestResponse.ok(
                      DryRun.of(section, outcome.forecast(), real.getStatus(), real.getEntity()));
        });
  }

  /**
   * A write that has no single item as its target: conditions and the ETag speak of the section.
   */
  public <T, R> CompletionStage<RestResponse<R>> onSection(
      SectionName section,
      WriteOptions options,
      Function<Draft, T> work,
      Function<Outcome<T>, ResponseBuilder<R>> reply) {
    Precondition condition = options.precondition();
    return run(
        section,
        options,
        draft -> {
          condition.checkSection(draft);
          return work.apply(draft);
        },
        outcome ->
            reply.apply(outcome).header("ETag", EntityTag.ofSection(outcome.version()).toString()));
  }

  /** A write that leaves one item. The form is that of a read of the same URL. */
  public CompletionStage<RestResponse<ItemReply>> onItem(
      SectionName section,
      WriteOptions options,
      EntityTag.Form form,
      Function<Draft, Written> work) {
    return run(
        section,
        options,
        work,
        outcome -> {
          Item item = outcome.result().item();
          boolean created = outcome.result().created();
          return upserted(created, ItemReply.of(section, item, null))
              .header("ETag", EntityTag.of(item, form).toString())
              .header(created ? "Location" : "Content-Location", Urls.item(section, item.key()));
        });
  }

  public CompletionStage<RestResponse<ItemReply>> putValue(
      SectionName section,
      WriteOptions options,
      Target target,
      RawValue value,
      ValueOptions given) {
    Precondition condition = options.precondition();
    return onItem(
        section,
        options,
        EntityTag.Form.PLAIN,
        draft ->
            ItemWrites.put(
                draft, target, condition, content -> given.replace(content, value, draft.now())));
  }

  public CompletionStage<RestResponse<Void>> delete(
      SectionName section, WriteOptions options, Target target) {
    Precondition condition = options.precondition();
    return run(
        section, options, draft -> ItemWrites.delete(draft, target, condition), Writes::noContent);
  }

  public static <R> ResponseBuilder<R> upserted(boolean created, R entity) {
    return ResponseBuilder.<R>create(created ? 201 : 200).entity(entity);
  }

  public static <R> ResponseBuilder<R> ok(Outcome<R> outcome) {
    return ResponseBuilder.ok(outcome.result());
  }

  public static ResponseBuilder<Void> noContent(Outcome<?> unused) {
    return ResponseBuilder.create(204);
  }
}
