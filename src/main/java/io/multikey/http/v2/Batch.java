package io.multikey.http.v2;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.guards.Pins;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.items.Target;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.view.Upserted;
import io.multikey.catalog.vocabulary.Links;
import io.multikey.http.schema.ItemReply;
import io.multikey.http.schema.LinkReply;
import io.multikey.model.Declaration;
import io.multikey.model.Fact;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Statement;
import io.multikey.model.TagList;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemInput;
import io.multikey.transfer.json.PinJson;
import io.multikey.transfer.json.StatementJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The body of a batch. */
@Schema(
    example =
        """
        {"operations": [
          {"op": "put", "key": "recipe:43", "ifRevision": 0, "tags": ["soup", "leek"], "value": "Sweat the leeks in butter."},
          {"op": "patch", "key": "recipe:43", "addTags": ["quick"]},
          {"op": "pin", "address": ["soup", "leek"]}]}\
        """)
@RegisterForReflection
public record Batch(@Schema(maxItems = Limits.BATCH_OPERATIONS) List<BatchOperation> operations) {
  private enum Op {
    PUT,
    PATCH,
    DELETE,
    PIN,
    UNPIN,
    LINK,
    UNLINK
  }

  private record Unread(JsonNode operations) {}

  /** One operation. */
  @Schema(
      oneOf = {
        PutOperation.class,
        PatchOperation.class,
        DeleteOperation.class,
        PinOperation.class,
        LinkOperation.class,
        UnlinkOperation.class
      })
  public sealed interface BatchOperation {
    /** Checks what needs no section, and returns the rest of the work. */
    Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts);
  }

  /** What one operation came to. */
  @Schema(
      description =
          "The status that the operation would have alone, with its item, pin or link, or a deleted"
              + " item's key.",
      allOf = OperationSubject.class)
  public record OperationResult(
      @Schema(enumeration = {"200", "201", "204"}) int status,
      @JsonUnwrapped @Schema(hidden = true) Object subject) {
    static OperationResult of(boolean created, Record subject) {
      return new OperationResult(created ? 201 : 200, subject);
    }

    static Function<Draft, OperationResult> of(SectionName section, Function<Draft, Written> work) {
      return draft -> {
        Written written = work.apply(draft);
        return of(written.created(), ItemReply.of(section, draft.retained(written.item()), null));
      };
    }
  }

  /** The forms of a result's subject. */
  @Schema(anyOf = {ItemReply.class, PinJson.class, LinkReply.class, DeletedKey.class})
  interface OperationSubject {}

  /** What is left of a deleted item. */
  public record DeletedKey(Key key) {}

  /** How an operation names its item. */
  public record ItemTarget(
      @Schema(
              description =
                  "Either this or `address`, which matches exactly. A put by address takes no"
                      + " `tags`.")
          @Nullable Key key,
      @Schema(
              description = "Tags, or an address as in a path.",
              oneOf = {TagList.class, String.class})
          @Nullable JsonNode address,
      @Schema(description = "The revision that the item must have; 0 means absent.", minimum = "0")
          @Nullable Long ifRevision) {
    Target named() {
      if (key != null && address == null) {
        return new Target.ByKey(key);
      }
      if (key == null && address != null) {
        return new Target.ByAddress(tagsOf(address));
      }
      throw Refusal.badRequest("Name the item by either 'key' or 'address'");
    }

    Precondition condition() {
      return Precondition.revision(ifRevision);
    }
  }

  /** Creates or replaces an item. */
  public record PutOperation(
      @Schema(enumeration = "put") String op,
      @JsonUnwrapped ItemTarget target,
      @JsonUnwrapped ItemInput item)
      implements BatchOperation {
    @Override
    public Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts) {
      return OperationResult.of(section, puts.of(item, target.named(), target.condition()));
    }
  }

  /** Changes an item's tags or details. */
  public record PatchOperation(
      @Schema(enumeration = "patch") String op,
      @JsonUnwrapped ItemTarget target,
      @JsonUnwrapped ItemPatch patch)
      implements BatchOperation {
    @Override
    public Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts) {
      return OperationResult.of(section, patch.on(target.named(), target.condition()));
    }
  }

  /** Deletes an item. */
  public record DeleteOperation(
      @Schema(enumeration = "delete") String op, @JsonUnwrapped ItemTarget target)
      implements BatchOperation {
    @Override
    public Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts) {
      Target item = target.named();
      return draft ->
          new OperationResult(
              204, new DeletedKey(ItemWrites.delete(draft, item, target.condition()).item().key()));
    }
  }

  /** Sets or removes a pin. */
  public record PinOperation(
      @Schema(enumeration = {"pin", "unpin"}) String op,
      @Schema(
              description = "Tags, or an address as in a path.",
              oneOf = {TagList.class, String.class})
          JsonNode address,
      @Schema(description = "The revision that the item must have; 0 means absent.", minimum = "0")
          @Nullable Long ifRevision)
      implements BatchOperation {
    @Override
    public Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts) {
      TagList tags = tagsOf(address);
      Precondition condition = Precondition.revision(ifRevision);
      if (op.equals(Words.of(Op.UNPIN))) {
        return draft -> new OperationResult(204, PinJson.of(Pins.unpin(draft, tags, condition)));
      }
      return draft -> {
        Upserted<Declaration.Pin> pin = Pins.pin(draft, tags, condition);
        return OperationResult.of(pin.created(), PinJson.of(pin.subject()));
      };
    }
  }

  /** States a link. */
  public record LinkOperation(
      @Schema(enumeration = "link") String op, @JsonUnwrapped StatementJson link)
      implements BatchOperation {
    @Override
    public Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts) {
      Statement statement = link.statement();
      return draft -> {
        Upserted<Declaration.Link> stated = Links.state(draft, statement);
        return OperationResult.of(stated.created(), LinkReply.of(stated.subject()));
      };
    }
  }

  /** Removes a link. */
  public record UnlinkOperation(@Schema(enumeration = "unlink") String op, long id)
      implements BatchOperation {
    @Override
    public Function<Draft, OperationResult> prepare(SectionName section, ItemPuts puts) {
      return draft -> new OperationResult(204, LinkReply.of(Links.remove(draft, id)));
    }
  }

  @JsonCreator
  public static Batch read(JsonNode json) {
    List<JsonNode> operations =
        Fields.array("operations", Fields.read("The body", json, Unread.class).operations());
    Limits.check("The batch", operations.size(), "operations", Limits.BATCH_OPERATIONS);
    return new Batch(each(operations, Batch::operation));
  }

  /** Maps the operations in order. A refusal says which one it is about. */
  static <T, R> List<R> each(List<T> operations, Function<T, R> work) {
    List<R> results = new ArrayList<>();
    for (T operation : operations) {
      try {
        results.add(work.apply(operation));
      } catch (Refusal e) {
        throw e.at("operations[" + results.size() + "]").with(Fact.OPERATION, results.size());
      }
    }
    return results;
  }

  private static BatchOperation operation(JsonNode json) {
    if (!json.hasNonNull("op")) {
      throw Refusal.badRequest("An operation is an object with the field 'op'");
    }
    Class<? extends BatchOperation> type =
        switch (Words.parse("op", json.get("op").asText(), Op.values())) {
          case PUT -> PutOperation.class;
          case PATCH -> PatchOperation.class;
          case DELETE -> DeleteOperation.class;
          case PIN, UNPIN -> PinOperation.class;
          case LINK -> LinkOperation.class;
          case UNLINK -> UnlinkOperation.class;
        };
    return Fields.read("The operation", json, type);
  }

  private static TagList tagsOf(JsonNode address) {
    TagList tags =
        address.isArray()
            ? Fields.tags("address", address)
            : AddressSyntax.parse(Fields.scalar("address", address));
    if (tags.isEmpty()) {
      throw Refusal.badRequest("The address is empty");
    }
    return tags;
  }
}
