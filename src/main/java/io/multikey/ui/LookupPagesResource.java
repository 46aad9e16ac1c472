package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.layers.Coverage;
import io.multikey.catalog.view.Precondition;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.multikey.model.At;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.syntax.FreeText;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The pages that try addresses, one or many at a time. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/ui")
public final class LookupPagesResource {
  private final Catalog catalog;
  private final Pages pages;

  LookupPagesResource(Catalog catalog, Pages pages) {
    this.catalog = catalog;
    this.pages = pages;
  }

  @GET
  @Path("sections/{section}/address")
  public CompletionStage<Reply> address(
      @QueryParam("tags") @Nullable String tags, @BeanParam Asking asking, @Context Call call) {
    Frame frame = pages.frame(call, "Try an address", "address");
    return tryAddress(call, requireNonNullElse(tags, ""), asking)
        .thenApply(
            page -> Pages.html(page.problem() == null ? 200 : 400, Templates.address(frame, page)));
  }

  @GET
  @Path("sections/{section}/coverage")
  public CompletionStage<Reply> coverage(
      @QueryParam("over") @DefaultValue("") String over,
      @QueryParam("with") @DefaultValue("") String with,
      @BeanParam Asking asking,
      @Context Call call) {
    Frame frame = pages.frame(call, "Coverage", "coverage");
    SectionPaths place = new SectionPaths(call.section());
    BiFunction<Coverage.@Nullable Grid, @Nullable String, CompletionStage<CoveragePage>> page =
        (grid, problem) ->
            catalog.query(
                call.section(),
                At.now(),
                view -> CoveragePage.of(view, place, over, with, asking, grid, problem));
    return completedFuture(over)
        .thenApply(CoveragePage::names)
        .thenCompose(
            names ->
                names.isEmpty()
                    ? page.apply(null, null)
                    : catalog
                        .cover(
                            call.section(),
                            At.now(),
                            new Coverage(names, FreeText.parse(with), asking.selector()))
                        .thenCompose(grid -> page.apply(grid, null)))
        .exceptionallyCompose(
            failure ->
                Refusal.unwrapped(failure) instanceof Refusal refusal && !refusal.code().isOurs()
                    ? page.apply(null, refusal.detail())
                    : CompletableFuture.failedFuture(failure))
        .thenApply(
            shown ->
                Pages.html(shown.problem() == null ? 200 : 400, Templates.coverage(frame, shown)));
  }

  private CompletionStage<AddressPage> tryAddress(Call call, String typed, Asking asking) {
    TagList address;
    Selector selector;
    try {
      selector = asking.selector();
      address = FreeText.parse(typed);
    } catch (Refusal unreadable) {
      return completedFuture(AddressPage.unanswered(typed, asking, unreadable.detail()));
    }
    if (address.isEmpty()) {
      return completedFuture(AddressPage.unanswered(typed, asking, null));
    }
    AddressTrial trial = new AddressTrial(new SectionPaths(call.section()), address, asking);
    String curl = pages.curl(call, trial.path());
    if (selector == null) {
      return catalog.read(call.section(), At.now(), view -> trial.merged(view, typed, curl));
    }
    return catalog
        .lookUp(call.section(), At.now(), address, selector, Precondition.NONE, call)
        .thenCompose(answer -> catalog.explain(call.section(), At.now(), address, selector, answer))
        .thenCompose(
            answer ->
                catalog.read(
                    call.section(), At.now(), view -> trial.page(view, answer, typed, curl)));
  }
}
