package io.multikey.http.v2;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.guards.Pins;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Upserted;
import io.multikey.catalog.vocabulary.Links;
import io.multikey.http.Call;
import io.multikey.http.Reply;
import io.multikey.http.Uploads;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Statement;
import io.multikey.model.TagList;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
import io.multikey.transfer.json.DeclarationJson;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;

/** Several writes as one: all or nothing, in one revision. */
@Path("/v2")
public final class BatchResource {
  private static final String PATH = "sections/{section}/batch";
  private static final List<String> ITEM_FIELDS = List.of("op", "key", "address", "ifRevision");

  private enum Op {
    PUT,
    PATCH,
    DELETE,
    PIN,
    UNPIN,
    LINK,
    UNLINK
  }

  /** An operation, read and ready to run. It gives its result. */
  private interface Step extends Function<Draft, ObjectNode> {}

  private final Writes writes;
  private final Uploads uploads;

  BatchResource(Writes writes, Uploads uploads) {
    this.writes = writes;
    this.uploads = uploads;
  }

  @POST
  @Path(PATH)
  public CompletionStage<Void> run(RoutingContext http) {
    Call call = Call.taking(http, Writes.DRY_RUN);
    SectionName section = call.section();
    return call.answer(
        uploads.json(
            call,
            json -> {
              Fields body = new Fields("The body", json, List.of("operations"));
              Fields.required("operations", body.get("operations"));
              List<JsonNode> operations = body.array("operations");
              Limits.check("The batch", operations.size(), "operations", Limits.BATCH_OPERATIONS);
              List<Step> steps = each(operations, operation -> step(section, operation));
              return writes.onSection(
                  call, draft -> each(steps, step -> step.apply(draft)), BatchResource::reply);
            }));
  }

  private static Reply reply(Outcome<List<ObjectNode>> outcome) {
    return Reply.json(
        Json.object()
            .put("revision", outcome.version().revision())
            .set("results", Json.array(outcome.result(), each -> each)));
  }

  /** Maps the operations in order. A refusal says which one it is about. */
  private static <T, R> List<R> each(List<T> operations, Function<T, R> work) {
    List<R> results = new ArrayList<>();
    for (T operation : operations) {
      try {
        results.add(work.apply(operation));
      } catch (Refusal e) {
        throw e.at("operations[" + results.size() + "]").with("operation", results.size());
      }
    }
    return results;
  }

  private Step step(SectionName section, JsonNode json) {
    if (!json.hasNonNull("op")) {
      throw Refusal.badRequest("An operation is an object with the field 'op'");
    }
    Op op = Words.parse("op", json.get("op").asText(), Op.values());
    Fields fields = new Fields("The operation", json, knownFields(op));
    Precondition condition = Precondition.revision(fields.number("ifRevision"));
    return switch (op) {
      case PUT ->
          itemStep(
              section, ItemEdits.put(fields, target(fields), condition, uploads.maxValueBytes()));
      case PATCH -> itemStep(section, ItemEdits.patch(fields, target(fields), condition));
      case DELETE -> {
        Target target = target(fields);
        yield draft ->
            status(204).put("key", ItemWrites.delete(draft, target, condition).item().key().text());
      }
      case PIN -> {
        TagList address = address(fields);
        yield draft -> stated(Pins.pin(draft, address, condition), DeclarationJson::write);
      }
      case UNPIN -> {
        TagList address = address(fields);
        yield draft ->
            status(204).setAll(DeclarationJson.write(Pins.unpin(draft, address, condition)));
      }
      case LINK -> {
        Statement statement = DeclarationJson.statement(fields);
        yield draft -> stated(Links.state(draft, statement), Wire::link);
      }
      case UNLINK -> {
        long id = Fields.required("id", fields.number("id"));
        yield draft -> status(204).setAll(Wire.link(Links.remove(draft, id)));
      }
    };
  }

  private static List<String> knownFields(Op op) {
    return switch (op) {
      case PUT -> Stream.concat(ITEM_FIELDS.stream(), ItemJson.FIELDS.stream()).toList();
      case PATCH -> Stream.concat(ITEM_FIELDS.stream(), ItemEdits.PATCH_FIELDS.stream()).toList();
      case DELETE -> ITEM_FIELDS;
      case PIN, UNPIN -> List.of("op", "address", "ifRevision");
      case LINK -> Stream.concat(Stream.of("op"), DeclarationJson.STATEMENT.stream()).toList();
      case UNLINK -> List.of("op", "id");
    };
  }

  private static Step itemStep(SectionName section, Function<Draft, Written> write) {
    return draft -> {
      Written written = write.apply(draft);
      return status(written.created() ? 201 : 200).setAll(Wire.item(section, written.item(), null));
    };
  }

  private static <T> ObjectNode stated(Upserted<T> stated, Function<T, ObjectNode> render) {
    return status(stated.created() ? 201 : 200).setAll(render.apply(stated.subject()));
  }

  private static ObjectNode status(int status) {
    return Json.object().put("status", status);
  }

  private static Target target(Fields fields) {
    String key = fields.text("key");
    if ((key == null) == (fields.get("address") == null)) {
      throw Refusal.badRequest("Name the item by either 'key' or 'address'");
    }
    return key != null ? new Target.ByKey(new Key(key)) : new Target.ByAddress(address(fields));
  }

  /** An array of tags, or an address as it is written in a path. */
  private static TagList address(Fields fields) {
    JsonNode address = Fields.required("address", fields.get("address"));
    TagList tags =
        address.isArray()
            ? Fields.tags("address", address)
            : AddressSyntax.parse(fields.requiredText("address"));
    if (tags.isEmpty()) {
      throw Refusal.badRequest("The address is empty");
    }
    return tags;
  }
}
