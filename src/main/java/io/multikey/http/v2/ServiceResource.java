package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.graph.Decoders;
import io.multikey.catalog.graph.WellKnown;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Wire;
import io.multikey.model.TagList;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** The routes that belong to no section. */
@Path("/v2")
public final class ServiceResource {
  private final Catalog catalog;

  ServiceResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path("sections")
  public CompletionStage<Void> sections(RoutingContext http) {
    Call call = Call.taking(http, "limit", "cursor");
    return call.answer(
        catalog
            .list(call.parameters().paging(), call.access()::mayRead)
            .thenApply(
                page ->
                    Reply.json(
                        Wire.page(
                            page,
                            "sections",
                            each -> Wire.section(each.getKey(), each.getValue())))));
  }

  @GET
  @Path("tag-input")
  public CompletionStage<Void> tagInput(RoutingContext http) {
    Call call = Call.taking(http, "text", "split");
    FreeText.Split split =
        call.parameters().word("split", FreeText.Split.values(), FreeText.Split.AUTO);
    TagList tags = FreeText.parse(requireNonNullElse(call.parameters().text("text"), ""), split);
    return call.answer(
        Reply.json(
            Json.object()
                .<ObjectNode>set("tags", Json.texts(tags))
                .put("text", FreeText.print(tags))));
  }

  @GET
  @Path("well-known")
  public CompletionStage<Void> wellKnown(RoutingContext http) {
    ObjectNode json = Json.object();
    json.set(
        "relations",
        Json.array(
            List.of(WellKnown.values()), each -> described(each.tag().name(), each.description())));
    json.set("types", Json.array(Decoders.ALL, each -> described(each.type(), each.description())));
    json.set(
        "encodings",
        Json.array(
            Decoders.ENCODINGS.entrySet(),
            each -> described(each.getKey(), "Text in " + each.getValue().name())));
    return Call.taking(http).answer(Reply.json(json));
  }

  private static JsonNode described(String name, String description) {
    return Json.object().put("name", name).put("description", description);
  }
}
