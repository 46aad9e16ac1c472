package io.multikey.http.raw;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.changes.Feed;
import io.multikey.catalog.changes.FeedPosition;
import io.multikey.catalog.view.Paging;
import io.multikey.http.Call;
import io.multikey.http.LongPoll;
import io.multikey.http.TypedResource;
import io.multikey.http.schema.ChangeEvent;
import io.multikey.http.schema.NextCursor;
import io.multikey.http.v2.Include;
import io.multikey.http.v2.PageOptions;
import io.multikey.model.SectionName;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** A section's change feed: a page, a long poll, or a stream of server-sent events. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/changes")
@Tags(refs = "Changes")
public final class ChangesResource {
  /** A stretch of the feed. */
  @Schema(description = "Here `total` counts only this page.")
  public record ChangePage(
      long total,
      List<ChangeEvent> changes,
      @NextCursor @Nullable String next,
      @Schema(ref = "Revision") long revision,
      @Schema(description = "The `since` of the next request.", example = "7") String since) {
    static ChangePage of(SectionName section, Feed feed) {
      String next = feed.next().toString();
      return new ChangePage(
          feed.events().size(),
          feed.events().stream().map(event -> ChangeEvent.of(section, event)).toList(),
          feed.hasMore() ? next : null,
          feed.version().revision(),
          next);
    }
  }

  private final Catalog catalog;

  ChangesResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Operation(summary = "List, long-poll or stream changes in commit order")
  @APIResponse(
      responseCode = "200",
      description = "A page, or server-sent events if `Accept` names `text/event-stream`.",
      content = {
        @Content(
            mediaType = "application/json",
            schema = @Schema(implementation = ChangePage.class)),
        @Content(
            mediaType = EventStream.MEDIA_TYPE,
            schema =
                @Schema(
                    type = SchemaType.STRING,
                    description =
                        "Each event's data is a change. An event named `problem` ends the stream."),
            example =
                """
                id: 8.0
                data: {"id":"8.0","revision":8,"last":true,"at":"2026-03-14T09:30:00.000Z","op":"delete","key":"recipe:42"}
                """)
      })
  @APIResponse(responseCode = "410", ref = "Gone")
  public CompletionStage<@Nullable ChangePage> listChanges(
      @PathParam("section") SectionName section,
      @QueryParam("since")
          @DefaultValue("0")
          @Parameter(
              description = "Start after this revision (`7`) or change (`7.2`).",
              schema = @Schema(type = SchemaType.STRING, pattern = "^[0-9]{1,18}(\\.[0-9]{1,9})?$"))
          String since,
      @HeaderParam("Last-Event-ID")
          @Parameter(description = "As `since`. It outranks `cursor`, which outranks `since`.")
          @Nullable String lastEvent,
      @BeanParam PageOptions paging,
      @QueryParam("wait") @Parameter(ref = "wait") int wait,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @Context Call call) {
    Paging wanted = paging.checked();
    Function<FeedPosition, CompletionStage<Feed>> read =
        from -> catalog.changes(section, from, wanted.limit(), include == Include.VALUE);
    FeedPosition start = start(lastEvent, wanted.cursor(), since);
    if (call.accepts(EventStream.MEDIA_TYPE)) {
      return new EventStream(call, catalog, read).from(start);
    }
    return LongPoll.until(
            call,
            catalog,
            wait,
            () -> read.apply(start),
            Feed::version,
            feed -> !feed.events().isEmpty())
        .thenApply(feed -> ChangePage.of(section, feed));
  }

  /** A browser that reconnects repeats its first URL, so the header must outrank the parameters. */
  private static FeedPosition start(
      @Nullable String lastEvent, @Nullable String cursor, String since) {
    if (lastEvent != null && !lastEvent.isEmpty()) {
      return FeedPosition.after("Last-Event-ID", lastEvent);
    }
    return cursor != null
        ? FeedPosition.after("cursor", cursor)
        : FeedPosition.after("since", since);
  }
}
