package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.changes.Feed;
import io.multikey.catalog.changes.FeedPosition;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Wire;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** A section's change feed: a page, a long poll, or a stream of server-sent events. */
@Path("/v2")
public final class ChangesResource {
  private static final String PATH = "sections/{section}/changes";
  private final Catalog catalog;

  ChangesResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> follow(RoutingContext http) {
    Call call = Call.taking(http, "since", "cursor", "limit", "wait", "include");
    Paging paging = call.parameters().paging();
    boolean withValues = SearchParameters.includesValue(call.parameters());
    SectionName section = call.section();
    Function<FeedPosition, CompletionStage<Feed>> read =
        from -> catalog.changes(section, from, paging.limit(), withValues);
    FeedPosition start = start(call, paging);
    if (call.accepts(EventStream.MEDIA_TYPE)) {
      return new EventStream(call, catalog, read).from(start);
    }
    return call.answer(
        LongPoll.until(
                call,
                catalog,
                () -> read.apply(start),
                Feed::version,
                feed -> !feed.events().isEmpty())
            .thenApply(feed -> Reply.json(page(section, feed))));
  }

  static ObjectNode render(SectionName section, Feed.Event event) {
    return Json.object()
        .put("id", event.id())
        .put("revision", event.version().revision())
        .put("last", event.last())
        .put("at", ItemJson.time(event.at()))
        .setAll(Wire.change(section, event.change(), event.value()));
  }

  /** A browser that reconnects repeats its first URL, so the header must outrank the parameters. */
  private static FeedPosition start(Call call, Paging paging) {
    String lastEvent = call.header("Last-Event-ID");
    if (lastEvent != null && !lastEvent.isEmpty()) {
      return FeedPosition.after("Last-Event-ID", lastEvent);
    }
    return paging.cursor() != null
        ? FeedPosition.after("cursor", paging.cursor())
        : FeedPosition.after("since", requireNonNullElse(call.parameters().text("since"), "0"));
  }

  private static JsonNode page(SectionName section, Feed feed) {
    Page<Feed.Event> page =
        new Page<>(
            feed.events().size(), feed.events(), feed.hasMore() ? feed.next().toString() : null);
    return Wire.page(page, "changes", event -> render(section, event))
        .put("revision", feed.version().revision())
        .put("since", feed.next().toString());
  }
}
