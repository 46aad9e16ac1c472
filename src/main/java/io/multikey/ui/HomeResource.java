package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.Catalog;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.multikey.http.schema.Urls;
import io.multikey.model.SectionName;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The list of sections, and the way into a new one. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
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
  public CompletionStage<Reply> sections(@BeanParam Trail.Wanted wanted, @Context Call call) {
    Trail trail = Trail.of(wanted);
    Frame frame = pages.frame(call, "Sections");
    String firstSteps = firstSteps(call);
    boolean offersExample = call.access().mayWrite(EXAMPLE) && call.access().mayRead(EXAMPLE);
    return catalog
        .list(trail.paging(HomePage.SIZE), call.access()::mayRead)
        .thenApply(
            page ->
                new HomePage(
                    page.entries().stream()
                        .map(
                            each ->
                                new HomePage.Row(new SectionPaths(each.getKey()), each.getValue()))
                        .toList(),
                    trail.pager(new Href(Pages.home()), page, HomePage.SIZE),
                    firstSteps,
                    offersExample))
        .thenApply(page -> Pages.html(Templates.home(frame, page)));
  }

  /** A section comes to be with its first write, so there is nothing to create here. */
  @GET
  @Path("open")
  @NonBlocking
  public Reply open(@QueryParam("section") @Nullable String name, @Context Call call) {
    SectionName section = new SectionName(requireNonNullElse(name, "").strip());
    call.access().requireWrite(section);
    return Pages.redirect(new SectionPaths(section).home());
  }

  private String firstSteps(Call call) {
    String values = Urls.of("/v2/sections/notes/values/");
    return pages.curl(call, values + "hello,world")
        + " \\\n  -X PUT -H 'Content-Type: text/plain' -d 'Hello!'\n"
        + pages.curl(call, values + "hello");
  }
}
