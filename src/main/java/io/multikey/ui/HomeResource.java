package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.Catalog;
import io.multikey.http.Call;
import io.multikey.model.SectionName;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;

/** The list of sections, and the way into a new one. */
@Path("/ui")
public final class HomeResource {
  private static final SectionName EXAMPLE = new SectionName("workshop");

  private final Catalog catalog;
  private final Pages pages;

  HomeResource(Catalog catalog, Pages pages) {
    this.catalog = catalog;
    this.pages = pages;
  }

  @GET
  public CompletionStage<Void> sections(RoutingContext http) {
    Call call = Call.of(http);
    Trail trail = Trail.of(call.parameters());
    Frame frame = pages.frame(call, "Sections");
    String firstSteps = firstSteps(call);
    boolean offersExample = call.access().mayWrite(EXAMPLE) && call.access().mayRead(EXAMPLE);
    return call.answer(
        catalog
            .list(trail.paging(HomePage.SIZE), call.access()::mayRead)
            .thenApply(
                page ->
                    new HomePage(
                        page.entries().stream()
                            .map(
                                each ->
                                    new HomePage.Row(
                                        new SectionPaths(each.getKey()), each.getValue()))
                            .toList(),
                        trail.pager(new Href(Pages.HOME), page, HomePage.SIZE),
                        firstSteps,
                        offersExample))
            .thenApply(page -> Pages.html(Templates.home(frame, page))));
  }

  /** A section comes to be with its first write, so there is nothing to create here. */
  @GET
  @Path("open")
  public CompletionStage<Void> open(RoutingContext http) {
    Call call = Call.of(http);
    SectionName section =
        new SectionName(requireNonNullElse(call.parameters().text("section"), "").strip());
    call.access().requireWrite(section);
    return call.answer(Pages.redirect(new SectionPaths(section).home()));
  }

  private String firstSteps(Call call) {
    String values = "/v2/sections/notes/values/";
    return pages.curl(call, values + "hello,world")
        + " \\\n  -X PUT -H 'Content-Type: text/plain' -d 'Hello!'\n"
        + pages.curl(call, values + "hello");
  }
}
