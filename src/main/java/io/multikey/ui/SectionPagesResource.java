package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.View;
import io.multikey.http.Call;
import io.multikey.http.Uploads;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.syntax.FreeText;
import io.quarkus.qute.TemplateInstance;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** The pages within a section. */
@Path("/ui")
public final class SectionPagesResource {
  private static final String PATH = "sections/{section}";

  private final Catalog catalog;
  private final Pages pages;
  private final Uploads uploads;

  SectionPagesResource(Catalog catalog, Pages pages, Uploads uploads) {
    this.catalog = catalog;
    this.pages = pages;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> items(RoutingContext http) {
    Call call = Call.of(http);
    Frame frame =
        pages.frame(call, requireNonNullElse(call.parameters().filled("q"), "Items"), "items");
    return call.answer(
        catalog
            .read(call.section(), view -> ItemsPage.of(view, place(call), call.parameters()))
            .thenApply(
                page ->
                    Pages.html(page.problem() == null ? 200 : 400, Templates.items(frame, page))));
  }

  @GET
  @Path(PATH + "/items/{key}")
  public CompletionStage<Void> item(RoutingContext http) {
    Call call = Call.of(http);
    Key key = new Key(call.subject());
    return show(
        call,
        view -> ItemPage.of(view, place(call), key),
        page -> Templates.item(pages.frame(call, page.card().title(), "items"), page));
  }

  @GET
  @Path(PATH + "/add")
  public CompletionStage<Void> add(RoutingContext http) {
    Call call = Call.of(http);
    call.access().requireWrite(call.section());
    String tags = requireNonNullElse(call.parameters().text("tags"), "");
    return call.answer(
        Pages.html(
            Templates.add(
                pages.frame(call, "Add an item", "items"), tags, uploads.maxValueBytes())));
  }

  @GET
  @Path(PATH + "/address")
  public CompletionStage<Void> address(RoutingContext http) {
    Call call = Call.of(http);
    Frame frame = pages.frame(call, "Try an address", "address");
    return call.answer(
        tryAddress(call)
            .thenApply(
                page ->
                    Pages.html(
                        page.problem() == null ? 200 : 400, Templates.address(frame, page))));
  }

  @GET
  @Path(PATH + "/tags")
  public CompletionStage<Void> tags(RoutingContext http) {
    Call call = Call.of(http);
    return show(
        call,
        view -> TagsPage.of(view, place(call), call.parameters()),
        page -> Templates.tagList(pages.frame(call, "Tags", "tags"), page));
  }

  @GET
  @Path(PATH + "/tags/{tag}")
  public CompletionStage<Void> tag(RoutingContext http) {
    Call call = Call.of(http);
    Tag tag = new Tag(call.subject());
    return show(
        call,
        view -> TagPage.of(view, place(call), tag),
        page -> Templates.tag(pages.frame(call, page.name(), "tags"), page));
  }

  @GET
  @Path(PATH + "/pins")
  public CompletionStage<Void> pins(RoutingContext http) {
    Call call = Call.of(http);
    return show(
        call,
        view -> PinsPage.of(view, place(call), Trail.of(call.parameters())),
        page -> Templates.pins(pages.frame(call, "Pins", "pins"), page));
  }

  @GET
  @Path(PATH + "/conflicts")
  public CompletionStage<Void> conflicts(RoutingContext http) {
    Call call = Call.of(http);
    return show(
        call,
        view -> ConflictsPage.of(view, place(call), Trail.of(call.parameters())),
        page -> Templates.conflicts(pages.frame(call, "Conflicts", "conflicts"), page));
  }

  @GET
  @Path(PATH + "/transfer")
  public CompletionStage<Void> transfer(RoutingContext http) {
    Call call = Call.of(http);
    String title = call.access().mayWrite(call.section()) ? "Import and export" : "Export";
    return show(
        call, View::head, head -> Templates.transfer(pages.frame(call, title, "transfer"), head));
  }

  @GET
  @Path(PATH + "/settings")
  public CompletionStage<Void> settings(RoutingContext http) {
    Call call = Call.of(http);
    return show(
        call,
        SettingsPage::of,
        page -> Templates.settings(pages.frame(call, "Settings", "settings"), page));
  }

  private CompletionStage<AddressPage> tryAddress(Call call) {
    String typed = requireNonNullElse(call.parameters().text("tags"), "");
    Match match = call.parameters().word("match", Match.values(), Match.UNIQUE);
    TagList address;
    try {
      address = FreeText.parse(typed);
    } catch (Refusal unreadable) {
      return completedFuture(AddressPage.unanswered(typed, match, unreadable.detail()));
    }
    if (address.isEmpty()) {
      return completedFuture(AddressPage.unanswered(typed, match, null));
    }
    AddressTrial trial = new AddressTrial(place(call), address, match);
    String curl = pages.curl(call, trial.path());
    return catalog
        .lookUp(call.section(), address, match, Precondition.NONE, call)
        .thenCompose(answer -> catalog.explain(call.section(), address, match, answer))
        .thenCompose(
            answer -> catalog.read(call.section(), view -> trial.page(view, answer, typed, curl)));
  }

  /** Renders after the read, which may hold a database connection. */
  private <P> CompletionStage<Void> show(
      Call call, Function<View, P> read, Function<P, TemplateInstance> template) {
    return call.answer(
        catalog.read(call.section(), read).thenApply(template).thenApply(Pages::html));
  }

  private static SectionPaths place(Call call) {
    return new SectionPaths(call.section());
  }
}
