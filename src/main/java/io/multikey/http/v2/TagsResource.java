package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.search.Cloud;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.vocabulary.Identities;
import io.multikey.catalog.vocabulary.TagProfile;
import io.multikey.catalog.vocabulary.TagWrites;
import io.multikey.http.Call;
import io.multikey.http.Parameters;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.Limits;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Tags: their counts, their identities, and writes to a tag wherever it is. */
@Path("/v2")
public final class TagsResource {
  private static final String PATH = "sections/{section}/tags";
  private final Catalog catalog;
  private final Writes writes;
  private final Uploads uploads;

  TagsResource(Catalog catalog, Writes writes, Uploads uploads) {
    this.catalog = catalog;
    this.writes = writes;
    this.uploads = uploads;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> list(RoutingContext http) {
    Call call =
        Call.taking(
            http,
            SearchParameters.FILTERS,
            "with",
            "prefix",
            "identifier",
            "minCount",
            "sort",
            "steps",
            "distribution",
            "limit",
            "cursor");
    Parameters parameters = call.parameters();
    String with = parameters.filled("with");
    String identifier = parameters.filled("identifier");
    TagListing listing =
        new TagListing(
            SearchParameters.query(parameters),
            with == null ? TagList.EMPTY : AddressSyntax.parse(with),
            requireNonNullElse(parameters.filled("prefix"), "").stripLeading(),
            identifier == null ? null : Identifier.parse(identifier),
            parameters.number("minCount", 0),
            parameters.word("sort", TagListing.Sort.values(), TagListing.Sort.COUNT),
            new Cloud(
                parameters.number("steps", Cloud.DEFAULT_STEPS),
                parameters.word(
                    "distribution", Cloud.Distribution.values(), Cloud.Distribution.LOG)),
            parameters.paging());
    return call.answer(
        catalog
            .read(call.section(), listing::list)
            .thenApply(
                page ->
                    Reply.json(
                        Wire.page(
                            page,
                            "tags",
                            each ->
                                Json.object()
                                    .put("name", each.tag().name())
                                    .put("count", each.count())
                                    .put("weight", each.weight())))));
  }

  @POST
  @Path(PATH)
  public CompletionStage<Void> findOrCreate(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    return call.answer(
        uploads.json(
            call,
            json -> {
              Fields fields =
                  new Fields("The body", json, List.of("name", "namespace", "identifiers"));
              Tag name = fields.tag("name");
              List<Identifier> identifiers = identifiers(fields);
              return writes.onSection(
                  call,
                  draft -> Identities.findOrCreate(draft, name, identifiers),
                  outcome ->
                      Reply.json(
                          outcome.result().created() ? 201 : 200,
                          render(outcome.result().subject())));
            }));
  }

  @GET
  @Path(PATH + "/{tag}")
  public CompletionStage<Void> get(RoutingContext http) {
    Call call = Call.taking(http);
    Tag tag = new Tag(call.subject());
    return call.answer(
        catalog.read(call.section(), view -> Reply.json(render(TagProfile.ofKnown(view, tag)))));
  }

  @DELETE
  @Path(PATH + "/{tag}")
  public CompletionStage<Void> remove(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    Tag tag = new Tag(call.subject());
    return call.answer(
        writes.onSection(call, draft -> TagWrites.remove(draft, tag), TagsResource::changed));
  }

  @POST
  @Path(PATH + "/{tag}/rename")
  public CompletionStage<Void> rename(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    Tag from = new Tag(call.subject());
    return call.answer(
        uploads.json(
            call,
            json -> {
              Tag to = new Tag(new Fields("The body", json, List.of("to")).requiredText("to"));
              return writes.onSection(
                  call, draft -> TagWrites.rename(draft, from, to), TagsResource::changed);
            }));
  }

  private static List<Identifier> identifiers(Fields fields) {
    List<Identifier> identifiers = new ArrayList<>();
    String namespace = fields.text("namespace");
    if (namespace != null) {
      identifiers.add(Identities.derived(namespace, Fields.required("name", fields.tag("name"))));
    }
    List<JsonNode> given = fields.array("identifiers");
    Limits.check("The body", given.size(), "identifiers", Limits.TAGS);
    for (JsonNode each : given) {
      Fields identifier = new Fields("An identifier", each, List.of("type", "value"));
      identifiers.add(
          new Identifier(
              new Tag(identifier.requiredText("type")), identifier.requiredText("value")));
    }
    return identifiers;
  }

  private static Reply changed(Outcome<TagWrites.Changed> outcome) {
    return Reply.json(
        Json.object()
            .put("items", outcome.result().items())
            .put("links", outcome.result().links())
            .put("revision", outcome.version().revision()));
  }

  private static JsonNode render(TagProfile profile) {
    ObjectNode json =
        Json.object()
            .put("name", profile.tag().name())
            .put("canonical", profile.canonical().name())
            .put("count", profile.count());
    json.set(
        "identifiers",
        Json.array(
            profile.identifiers(),
            each -> Json.object().put("type", each.type().name()).put("value", each.value())));
    json.set("aliases", Json.texts(profile.aliases()));
    return json.set("implies", Json.texts(profile.implies()));
  }
}
