package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.vocabulary.Identities;
import io.multikey.catalog.vocabulary.TagProfile;
import io.multikey.catalog.vocabulary.TagWrites;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.NextCursor;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.transfer.json.Fields;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Tags: their counts, their identities, and writes to a tag wherever it is. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/tags")
public final class TagsResource {
  /** A tag in a list. */
  @Schema(name = "TagCount")
  public record Counted(
      Tag name,
      long count,
      @Schema(description = "The size in a cloud, 1 to `steps`, over all pages.", example = "3")
          int weight) {}

  /** A page of tags. */
  public record TagPage(long total, List<Counted> tags, @NextCursor @Nullable String next) {}

  /** A name for a tag in another scheme. */
  @Schema(name = "Identifier")
  public record IdentifierJson(
      @Schema(
              description = "`uuid`, `uri` and `oid` identify one tag; others may repeat.",
              example = "uri")
          String type,
      @Schema(example = "https://example.org/food/lentil") String value) {}

  /** The tag to find or create. */
  @Schema(
      description =
          "Without `name`, a new tag is called `TYPE:VALUE` after its first unique identifier.",
      example =
          """
          {"name": "lentil", "identifiers": [{"type": "uri", "value": "https://example.org/food/lentil"}]}\
          """)
  public record TagInput(
      @Nullable Tag name,
      @Schema(
              description = "Derives a version 5 UUID from this namespace and `name`.",
              format = "uuid")
          @Nullable String namespace,
      @Schema(maxItems = Limits.TAGS) @Nullable List<IdentifierJson> identifiers) {
    List<Identifier> all() {
      List<Identifier> all = new ArrayList<>();
      if (namespace != null) {
        if (name == null) {
          throw Fields.missing("name");
        }
        all.add(Identities.derived(namespace, name));
      }
      List<IdentifierJson> given = requireNonNullElse(identifiers, List.of());
      Limits.check("The body", given.size(), "identifiers", Limits.TAGS);
      given.forEach(each -> all.add(new Identifier(new Tag(each.type()), each.value())));
      return all;
    }
  }

  /** What is known about one tag. */
  @Schema(name = "TagProfile")
  public record Profile(
      Tag name,
      Tag canonical,
      long count,
      List<IdentifierJson> identifiers,
      List<Tag> aliases,
      List<Tag> implies) {
    static Profile of(TagProfile tag) {
      return new Profile(
          tag.tag(),
          tag.canonical(),
          tag.count(),
          tag.identifiers().stream()
              .map(each -> new IdentifierJson(each.type().name(), each.value()))
              .toList(),
          tag.aliases(),
          tag.implies());
    }
  }

  /** A tag's new name. */
  public record Renaming(@Schema(example = "broth") Tag to) {}

  /** How many items and links a write changed. */
  public record TagChange(long items, long links, @Schema(ref = "Revision") long revision) {}

  private final Catalog catalog;
  private final Writes writes;

  TagsResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Operation(
      summary = "List tags with their counts and cloud weights",
      description = "Counts within the items that `q` and the filters choose.")
  @Tags(refs = "Tags")
  @APIResponse(responseCode = "200", description = "The tags.")
  public CompletionStage<TagPage> listTags(
      @PathParam("section") SectionName section,
      @BeanParam ItemFilter filter,
      @BeanParam TagParameters parameters,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    TagListing listing = parameters.listing(filter.query(), paging.checked());
    return catalog
        .query(section, when.point(), listing::list)
        .thenApply(
            page ->
                new TagPage(
                    page.total(),
                    page.each(each -> new Counted(each.tag(), each.count(), each.weight())),
                    page.next()));
  }

  @POST
  @Operation(
      summary = "Find a tag by its unique identifiers, or create it",
      description = "Adds the identifiers that the tag lacks.")
  @Tags(refs = "Tag graph")
  @APIResponse(
      responseCode = "200",
      description = "The tag was found.",
      headers = @Header(ref = "ETag"))
  @APIResponse(
      responseCode = "201",
      description = "The tag was created.",
      headers = @Header(ref = "ETag"))
  public CompletionStage<RestResponse<Profile>> findOrCreateTag(
      @PathParam("section") SectionName section, @BeanParam WriteOptions options, TagInput tag) {
    List<Identifier> identifiers = tag.all();
    return writes.onSection(
        section,
        options,
        draft -> Identities.findOrCreate(draft, tag.name(), identifiers),
        outcome ->
            Writes.upserted(outcome.result().created(), Profile.of(outcome.result().subject())));
  }

  @GET
  @Path("{tag}")
  @Operation(summary = "Get a tag's count, identifiers, aliases and implications")
  @Tags(refs = "Tags")
  @APIResponse(responseCode = "200", description = "The tag.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<Profile> getTag(
      @PathParam("section") SectionName section, @PathParam("tag") Tag tag, @BeanParam When when) {
    return catalog.query(section, when.point(), view -> Profile.of(TagProfile.ofKnown(view, tag)));
  }

  @DELETE
  @Path("{tag}")
  @Operation(summary = "Take a tag off every item, keeping the items")
  @Tags(refs = "Tags")
  @APIResponse(
      responseCode = "200",
      description = "How many items and links changed.",
      headers = @Header(ref = "ETag"))
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<TagChange>> removeTag(
      @PathParam("section") SectionName section,
      @PathParam("tag") Tag tag,
      @BeanParam WriteOptions options) {
    return writes.onSection(
        section, options, draft -> TagWrites.remove(draft, tag), TagsResource::changed);
  }

  @POST
  @Path("{tag}/rename")
  @Operation(summary = "Rename a tag, or merge it into another")
  @Tags(refs = "Tags")
  @APIResponse(
      responseCode = "200",
      description = "How many items and links changed.",
      headers = @Header(ref = "ETag"))
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<TagChange>> renameTag(
      @PathParam("section") SectionName section,
      @PathParam("tag") Tag tag,
      @BeanParam WriteOptions options,
      Renaming renaming) {
    return writes.onSection(
        section,
        options,
        draft -> TagWrites.rename(draft, tag, renaming.to()),
        TagsResource::changed);
  }

  private static ResponseBuilder<TagChange> changed(Outcome<TagWrites.Changed> outcome) {
    return ResponseBuilder.ok(
        new TagChange(
            outcome.result().items(), outcome.result().links(), outcome.version().revision()));
  }
}
