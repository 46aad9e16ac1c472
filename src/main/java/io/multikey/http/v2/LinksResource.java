package io.multikey.http.v2;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.vocabulary.LinkFilter;
import io.multikey.catalog.vocabulary.Links;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.http.schema.LinkReply;
import io.multikey.http.schema.NextCursor;
import io.multikey.http.schema.Urls;
import io.multikey.model.Declaration;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Statement;
import io.multikey.model.Text;
import io.multikey.transfer.json.StatementJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.ExampleObject;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Relations between tags, and metadata about them. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/links")
@Tags(refs = "Tag graph")
public final class LinksResource {
  /** A page of links. */
  public record LinkPage(long total, List<LinkReply> links, @NextCursor @Nullable String next) {}

  private final Catalog catalog;
  private final Writes writes;

  LinksResource(Catalog catalog, Writes writes) {
    this.catalog = catalog;
    this.writes = writes;
  }

  @GET
  @Operation(
      summary = "List relations and metadata",
      description =
          "Every field of a link filters. Repeat it for \"any of\", and prefix `not.` to exclude."
              + " In a field that holds a tag, an empty value stands for its absence.")
  @APIResponse(responseCode = "200", description = "The links.")
  public CompletionStage<LinkPage> listLinks(
      @PathParam("section") SectionName section,
      @BeanParam LinkParameters parameters,
      @BeanParam PageOptions paging,
      @BeanParam When when) {
    LinkFilter filter = parameters.toFilter();
    Paging wanted = paging.checked();
    return catalog
        .query(section, when.point(), view -> Links.list(view, filter, wanted))
        .thenApply(page -> new LinkPage(page.total(), page.each(LinkReply::of), page.next()));
  }

  @POST
  @Operation(
      summary = "State a relation or metadata",
      description =
          "Without a context, `alias-of`, `implies` and `specialises` act on every lookup, search"
              + " and count. They rewrite no item, so removing one undoes it.")
  @APIResponse(
      responseCode = "200",
      description = "The link already stood.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Location")})
  @APIResponse(
      responseCode = "201",
      description = "The link was added.",
      headers = {@Header(ref = "ETag"), @Header(ref = "Location")})
  @RequestBody(
      content =
          @Content(
              mediaType = "application/json",
              examples = {
                @ExampleObject(
                    name = "relation",
                    value =
                        """
                        {"tag": "lentil", "relation": "implies", "related": "legume"}\
                        """),
                @ExampleObject(
                    name = "metadata",
                    value =
                        """
                        {"tag": "lentil", "relation": "cooking-minutes", "data": "25", "type": "integer"}\
                        """)
              }))
  public CompletionStage<RestResponse<LinkReply>> stateLink(
      @PathParam("section") SectionName section,
      @BeanParam WriteOptions options,
      StatementJson body) {
    Statement statement = body.statement();
    return writes.onSection(
        section,
        options,
        draft -> Links.state(draft, statement),
        outcome -> {
          Declaration.Link link = outcome.result().subject();
          return Writes.upserted(outcome.result().created(), LinkReply.of(link))
              .header("Location", Urls.section(section) + "/links/" + link.id());
        });
  }

  @GET
  @Path("{id}")
  @Operation(summary = "Get a link")
  @APIResponse(responseCode = "200", description = "The link.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<LinkReply> getLink(
      @PathParam("section") SectionName section,
      @PathParam("id")
          @Parameter(
              schema =
                  @Schema(
                      type = SchemaType.INTEGER,
                      format = "int64",
                      minimum = "0",
                      example = "3"))
          String id,
      @BeanParam When when) {
    long number = number(id);
    return catalog.query(section, when.point(), view -> LinkReply.of(Links.require(view, number)));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Remove a link")
  @APIResponse(responseCode = "204", description = "Removed.")
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<Void>> removeLink(
      @PathParam("section") SectionName section,
      @PathParam("id")
          @Parameter(
              schema =
                  @Schema(
                      type = SchemaType.INTEGER,
                      format = "int64",
                      minimum = "0",
                      example = "3"))
          String id,
      @BeanParam WriteOptions options) {
    long number = number(id);
    return writes.onSection(
        section, options, draft -> Links.remove(draft, number), Writes::noContent);
  }

  private static long number(String id) {
    if (!id.matches("[0-9]{1,18}")) {
      throw Refusal.badRequest("A link's id is a number, not " + Text.quote(id));
    }
    return Long.parseLong(id);
  }
}
