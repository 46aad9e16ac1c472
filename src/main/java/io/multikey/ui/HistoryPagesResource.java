package io.multikey.ui;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.history.Diff;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.multikey.model.At;
import io.multikey.model.Text;
import io.multikey.syntax.AtSyntax;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** A section's revisions, or with {@code from} what changed between two points. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/ui")
public final class HistoryPagesResource {
  private final Catalog catalog;
  private final Pages pages;

  HistoryPagesResource(Catalog catalog, Pages pages) {
    this.catalog = catalog;
    this.pages = pages;
  }

  @GET
  @Path("sections/{section}/history")
  public CompletionStage<Reply> history(
      @QueryParam("from") @Nullable String from,
      @QueryParam("to") @Nullable String to,
      @QueryParam("upTo") @Nullable String upTo,
      @BeanParam Trail.Wanted wanted,
      @Context Call call) {
    Frame frame = pages.frame(call, "History", "history");
    SectionPaths place = new SectionPaths(call.section());
    Trail trail = Trail.of(wanted);
    if (Text.filled(from) == null) {
      long newest =
          AtSyntax.parse("upTo", upTo) instanceof At.Revision given
              ? given.number()
              : Long.MAX_VALUE;
      return catalog
          .read(call.section(), At.now(), view -> HistoryPage.of(view, place, newest, trail))
          .thenApply(page -> Pages.html(Templates.history(frame, page)));
    }
    At start = AtSyntax.parse("From", from);
    At end = AtSyntax.parse("To", Text.filled(to));
    return catalog
        .diff(
            call.section(),
            start,
            end,
            new Diff(trail.paging(ComparisonPage.SIZE), VersionList.COMPARED))
        .thenApply(
            page ->
                Pages.html(
                    Templates.comparison(
                        frame, ComparisonPage.of(place, start, end, page, trail))));
  }
}
