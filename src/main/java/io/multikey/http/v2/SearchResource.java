package io.multikey.http.v2;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Retagging;
import io.multikey.catalog.search.ListedItem;
import io.multikey.catalog.search.Listing;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.http.Call;
import io.multikey.http.MatchOptions;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.DryRun;
import io.multikey.http.schema.ItemReply;
import io.multikey.http.schema.NextCursor;
import io.multikey.model.At;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Many items at once: searches, rankings, counts by type, and writes by query. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}")
@Tags(refs = "Search")
public final class SearchResource {
  /** The orders of a search. */
  @Schema(name = "Order")
  public enum Sort {
    OLDEST,
    NEWEST,
    HIGHEST,
    LOWEST
  }

  /** A page of items. */
  public record ItemPage(long total, List<ItemReply> items, @NextCursor @Nullable String next) {}

  /** An item in the ranking for an address. */
  public record RankedItem(
      @JsonUnwrapped ItemReply item,
      @Schema(description = "How many tags of the address it carries.", example = "2") int matched,
      @Schema(
              description =
                  "The sum of those tags' differences in position between address and item.")
          int distance) {}

  /** A page of items. */
  public record MatchPage(long total, List<RankedItem> items, @NextCursor @Nullable String next) {}

  /** An item that shares tags with another. */
  public record RelatedItem(@JsonUnwrapped ItemReply item, int shared) {}

  /** A page of items. */
  public record RelatedPage(
      long total, List<RelatedItem> items, @NextCursor @Nullable String next) {}

  /** How many items have a type. */
  public record TypeCount(@Schema(example = "recipe") String name, long count) {}

  /** A page of types. */
  public record TypePage(long total, List<TypeCount> types, @NextCursor @Nullable String next) {}

  /** How many items were deleted. */
  public record Deleted(long deleted) implements DryRun.Counts {}

  /** How many items got other tags. */
  public record Updated(long updated) implements DryRun.Counts {}

  private final Catalog catalog;
  private final Writes writes;

  SearchResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Path("items")
  @Operation(summary = "Search items", description = "A section that does not exist is empty.")
  @APIResponse(responseCode = "200", description = "The matches.")
  public CompletionStage<ItemPage> searchItems(
      @PathParam("section") SectionName section,
      @BeanParam ItemFilter filter,
      @QueryParam("sort")
          @DefaultValue("oldest")
          @Parameter(
              description =
                  "By age, or by the value of `by`, after which come the items without one.")
          Sort sort,
      @QueryParam("by") @Parameter(ref = "by") @Nullable String by,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    Query query = filter.query();
    Listing listing = listing(paging, include);
    boolean byAge = sort == Sort.OLDEST || sort == Sort.NEWEST;
    if (byAge && by != null) {
      throw Refusal.badRequest("'by' goes with sort=highest and sort=lowest only");
    }
    String dimension = MatchOptions.dimension(by);
    return catalog
        .read(
            section,
            when.point(),
            view ->
                byAge
                    ? listing.search(view, query, sort == Sort.OLDEST ? Order.OLDEST : Order.NEWEST)
                    : listing.sorted(view, query, dimension, sort == Sort.HIGHEST))
        .thenApply(
            page ->
                new ItemPage(
                    page.total(),
                    page.each(listed -> ItemReply.of(section, listed).at(when.point())),
                    page.next()));
  }

  @DELETE
  @Path("items")
  @Operation(
      summary = "Delete every match",
      description =
          "Needs `q` or a filter, none of them empty, and `force=true` unless it is a dry run.")
  @APIResponse(
      responseCode = "200",
      description = "How many items were deleted.",
      headers = @Header(ref = "ETag"))
  public CompletionStage<RestResponse<Deleted>> deleteItems(
      @PathParam("section") SectionName section,
      @BeanParam ItemFilter filter,
      @QueryParam("force") @Parameter(ref = "force") boolean force,
      @BeanParam WriteOptions options) {
    Query query =
        filter.explicitQuery("Deleting items needs q or a filter. To delete all, drop the section");
    options.require(force, "Deleting every match");
    return writes.onSection(
        section, options, draft -> new Deleted(ItemWrites.deleteAll(draft, query)), Writes::ok);
  }

  @PATCH
  @Path("items")
  @Operation(
      summary = "Retag every match",
      description =
          "Needs `q` or a filter, none of them empty, and `force=true` unless it is a dry run."
              + " `removeTags` and `clearDimensions` apply before `addTags`.")
  @APIResponse(
      responseCode = "200",
      description = "How many items got other tags. A match that stays as it was is not written.",
      headers = @Header(ref = "ETag"))
  public CompletionStage<RestResponse<Updated>> retagItems(
      @PathParam("section") SectionName section,
      @BeanParam ItemFilter filter,
      @QueryParam("force") @Parameter(ref = "force") boolean force,
      @BeanParam WriteOptions options,
      TagEdits edits) {
    Query query = filter.explicitQuery("Retagging items needs q or a filter");
    options.require(force, "Retagging every match");
    if (edits.isEmpty()) {
      throw Refusal.badRequest("Give 'addTags', 'removeTags' or 'clearDimensions'");
    }
    Retagging retagging = edits.retagging();
    return writes.onSection(
        section,
        options,
        draft -> new Updated(ItemWrites.retagAll(draft, query, retagging)),
        Writes::ok);
  }

  @GET
  @Path("items/{key}/related")
  @Operation(summary = "List other items by the number of tags they share with this one")
  @APIResponse(responseCode = "200", description = "The items, most shared tags first.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RelatedPage> getRelatedItems(
      @PathParam("section") SectionName section,
      @PathParam("key") Key key,
      @BeanParam ItemFilter filter,
      @QueryParam("in") @Parameter(description = "Another section to look in.")
          @Nullable SectionName in,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @BeanParam PageOptions paging,
      @Context Call call,
      @BeanParam When when) {
    SectionName other = requireNonNullElse(in, section);
    call.access().requireRead(other);
    if (!other.equals(section) && !when.point().isNow()) {
      throw Refusal.badRequest("Give 'at' or 'in', not both: a point belongs to one section");
    }
    Query query = filter.query();
    Listing listing = listing(paging, include);
    CompletionStage<Page<ListedItem>> found =
        other.equals(section)
            ? catalog.read(
                section,
                when.point(),
                view ->
                    listing.sharing(
                        view,
                        ItemWrites.require(view, key).tags(),
                        Query.and(query, new Query.Not(new Query.HasKey(key)))))
            : catalog
                .query(section, when.point(), view -> ItemWrites.require(view, key))
                .thenCompose(
                    hit ->
                        catalog.read(
                            other, At.now(), view -> listing.sharing(view, hit.tags(), query)));
    return found.thenApply(
        page ->
            new RelatedPage(
                page.total(),
                page.each(
                    listed ->
                        new RelatedItem(
                            ItemReply.of(other, listed).at(when.point()),
                            requireNonNull(listed.rank()).matched())),
                page.next()));
  }

  @GET
  @Path("matches/{address}")
  @Operation(
      summary = "Rank the items that carry at least one of these tags",
      description =
          "More tags matched comes first, then the smaller distance, then the older item. An item"
              + " that has a dimension of the address only with other values is left out.")
  @APIResponse(responseCode = "200", description = "The ranking.")
  public CompletionStage<MatchPage> rankMatches(
      @PathParam("section") SectionName section,
      @PathParam("address") TagList address,
      @QueryParam("include") @Parameter(ref = "include") @Nullable Include include,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    Listing listing = listing(paging, include);
    return catalog
        .read(section, when.point(), view -> listing.matches(view, address))
        .thenApply(
            page ->
                new MatchPage(
                    page.total(),
                    page.each(listed -> ranked(section, when.point(), listed)),
                    page.next()));
  }

  @GET
  @Path("types")
  @Operation(summary = "Count items by type")
  @APIResponse(responseCode = "200", description = "The types in use.")
  public CompletionStage<TypePage> listTypes(
      @PathParam("section") SectionName section,
      @BeanParam ItemFilter filter,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    Query query = filter.query();
    Paging wanted = paging.checked();
    return catalog
        .query(section, when.point(), view -> TagListing.types(view, query, wanted))
        .thenApply(
            page ->
                new TypePage(
                    page.total(),
                    page.each(type -> new TypeCount(type.getKey(), type.getValue())),
                    page.next()));
  }

  private Listing listing(PageOptions paging, @Nullable Include include) {
    return new Listing(
        paging.checked(), include == Include.VALUE ? catalog.values().limits() : null);
  }

  private static RankedItem ranked(SectionName section, At at, ListedItem listed) {
    Rank rank = requireNonNull(listed.rank());
    return new RankedItem(ItemReply.of(section, listed).at(at), rank.matched(), rank.distance());
  }
}
