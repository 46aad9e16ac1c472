package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.view.View;
import io.multikey.document.Document;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.multikey.model.At;
import io.multikey.model.Key;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.transfer.read.Format;
import io.quarkus.qute.TemplateInstance;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The pages of a section's items, tags and rules. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/ui")
public final class SectionPagesResource {
  private static final String PATH = "sections/{section}";

  private final Catalog catalog;
  private final Pages pages;

  SectionPagesResource(Catalog catalog, Pages pages) {
    this.catalog = catalog;
    this.pages = pages;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Reply> items(
      @BeanParam Search.Form search, @BeanParam Trail.Wanted trail, @Context Call call) {
    Frame frame = pages.frame(call, requireNonNullElse(Text.filled(search.q()), "Items"), "items");
    return catalog
        .read(
            call.section(),
            At.now(),
            view -> ItemsPage.of(view, place(call), search, Trail.of(trail)))
        .thenApply(
            page -> Pages.html(page.problem() == null ? 200 : 400, Templates.items(frame, page)));
  }

  @GET
  @Path(PATH + "/items/{key}")
  public CompletionStage<Reply> item(
      @PathParam("key") Key key, @BeanParam Trail.Wanted trail, @Context Call call) {
    return catalog
        .<Supplier<Reply>>read(
            call.section(),
            At.now(),
            view -> {
              VersionList versions = VersionList.of(view, place(call), key, Trail.of(trail));
              if (view.byKey(key) == null) {
                return () ->
                    Pages.html(
                        404, Templates.deleted(pages.frame(call, key.text(), "items"), versions));
              }
              ItemPage page = ItemPage.of(view, place(call), key, versions);
              return () ->
                  Pages.html(Templates.item(pages.frame(call, page.card().title(), "items"), page));
            })
        .thenApply(Supplier::get);
  }

  /** This only reads, but a text does not fit a URL. */
  @POST
  @Path(PATH + "/review")
  public CompletionStage<Review> review(@Context Call call, Review.Texts texts) {
    return catalog.read(
        call.section(),
        At.now(),
        view -> {
          view.retain(Document.memoryToRead(texts.mine().length() + texts.present().length()));
          return Review.of(texts);
        });
  }

  @GET
  @Path(PATH + "/add")
  @NonBlocking
  public Reply add(@QueryParam("tags") @Nullable String tags, @Context Call call) {
    call.access().requireWrite(call.section());

    return Pages.html(
        Templates.add(
            pages.frame(call, "Add an item", "items"),
            requireNonNullElse(tags, ""),
            catalog.values().limits()));
  }

  @GET
  @Path(PATH + "/tags")
  public CompletionStage<Reply> tags(
      @QueryParam("prefix") @Nullable String prefix,
      @QueryParam("sort") @DefaultValue("count") TagListing.Sort sort,
      @BeanParam Trail.Wanted trail,
      @Context Call call) {
    return show(
        call,
        view -> TagsPage.of(view, place(call), prefix, sort, Trail.of(trail)),
        page -> Templates.tagList(pages.frame(call, "Tags", "tags"), page));
  }

  @GET
  @Path(PATH + "/tags/{tag}")
  public CompletionStage<Reply> tag(@PathParam("tag") Tag tag, @Context Call call) {
    return show(
        call,
        view -> TagPage.of(view, place(call), tag),
        page -> Templates.tag(pages.frame(call, page.name(), "tags"), page));
  }

  @GET
  @Path(PATH + "/pins")
  public CompletionStage<Reply> pins(@BeanParam Trail.Wanted trail, @Context Call call) {
    return show(
        call,
        view -> PinsPage.of(view, place(call), Trail.of(trail)),
        page -> Templates.pins(pages.frame(call, "Pins", "pins"), page));
  }

  @GET
  @Path(PATH + "/conflicts")
  public CompletionStage<Reply> conflicts(@BeanParam Trail.Wanted trail, @Context Call call) {
    return show(
        call,
        view -> ConflictsPage.of(view, place(call), Trail.of(trail)),
        page -> Templates.conflicts(pages.frame(call, "Conflicts", "conflicts"), page));
  }

  @GET
  @Path(PATH + "/transfer")
  public CompletionStage<Reply> transfer(@Context Call call) {
    String title = call.access().mayWrite(call.section()) ? "Import and export" : "Export";
    return show(
        call,
        View::head,
        head ->
            Templates.transfer(
                pages.frame(call, title, "transfer"),
                head,
                Stream.of(Format.values()).map(Words::of).toList()));
  }

  @GET
  @Path(PATH + "/settings")
  public CompletionStage<Reply> settings(@Context Call call) {
    return show(
        call,
        view -> SettingsPage.of(view.head(), catalog.completed(view.rules().settings())),
        page -> Templates.settings(pages.frame(call, "Settings", "settings"), page));
  }

  /** Renders after the read, which may hold a database connection. */
  private <P> CompletionStage<Reply> show(
      Call call, Function<View, P> read, Function<P, TemplateInstance> template) {
    return catalog.read(call.section(), At.now(), read).thenApply(template).thenApply(Pages::html);
  }

  private static SectionPaths place(Call call) {
    return new SectionPaths(call.section());
  }
}
