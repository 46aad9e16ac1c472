package io.multikey.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.catalog.graph.Decoders;
import io.multikey.catalog.guards.Forecast;
import io.multikey.catalog.guards.Shadowing;
import io.multikey.catalog.search.ListedItem;
import io.multikey.catalog.view.Page;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.EntityTag;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.model.Statement;
import io.multikey.model.Words;
import io.multikey.transfer.json.DeclarationJson;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The catalog's results as the API shows them. */
public final class Wire {
  private Wire() {}

  public static <T> ObjectNode page(Page<T> page, String plural, Function<T, JsonNode> render) {
    ObjectNode json = Json.object().put("total", page.total());
    json.set(plural, Json.array(page.entries(), render));
    return json.put("next", page.next());
  }

  public static ObjectNode item(SectionName section, Item item, @Nullable Bytes value) {
    return ItemJson.write(item, value)
        .put("size", item.size())
        .put("revision", item.version().revision())
        .put("etag", EntityTag.of(item).toString())
        .put("url", Urls.item(section, item.key()));
  }

  public static ObjectNode item(SectionName section, ListedItem listed) {
    return item(section, listed.item(), listed.value());
  }

  /** Just enough to recognise an item. */
  public static ObjectNode hit(Hit hit) {
    return Json.object().put("key", hit.key().text()).set("tags", Json.texts(hit.tags()));
  }

  public static ObjectNode section(SectionName name, Head head) {
    return Json.object()
        .put("name", name.text())
        .put("items", head.items())
        .put("tags", head.tags())
        .put("bytes", head.bytes())
        .put("revision", head.revision());
  }

  public static ObjectNode link(Declaration.Link link) {
    Statement statement = link.statement();
    ObjectNode json = Json.object().put("id", link.id()).put("kind", Words.of(statement.kind()));
    json.setAll(DeclarationJson.write(statement));
    JsonNode decoded = Decoders.decode(statement);
    return decoded == null ? json : json.set("decoded", decoded);
  }

  /** A change, under the name of the batch operation that would make it. */
  public static ObjectNode change(SectionName section, Change change, @Nullable Bytes value) {
    return change.match(
        put ->
            op("put")
                .put("key", put.item().key().text())
                .set("item", item(section, put.item(), value)),
        delete -> op("delete").put("key", delete.key().text()),
        declare -> declaration("", declare.declaration()),
        retract -> declaration("un", retract.declaration()),
        drop -> op("drop"));
  }

  /** The fields of a dry run's reply. */
  public static ObjectNode forecast(SectionName section, Forecast forecast) {
    ObjectNode json = Json.object().put("dryRun", true).put("allowed", forecast.refusal() == null);
    json.put("changeCount", forecast.changeCount());
    json.set("changes", Json.array(forecast.changes(), change -> change(section, change, null)));
    json.set("shadows", Json.array(forecast.shadows(), Wire::clash));
    json.set("shadowed", Json.array(forecast.shadowed(), Wire::clash));
    json.set("brokenPins", Json.array(forecast.brokenPins(), DeclarationJson::write));
    json.set(
        "implications",
        Json.array(
            forecast.implications(),
            each ->
                Json.object().put("tag", each.tag().name()).put("implies", each.implies().name())));
    return forecast.refusal() == null
        ? json
        : json.set("refusal", Problems.body(forecast.refusal()));
  }

  /** A fact of a {@link Refusal}. */
  static JsonNode fact(Object fact) {
    if (fact instanceof JsonNode json) {
      return json;
    }
    if (fact instanceof List<?> list) {
      return Json.array(list, Wire::fact);
    }
    if (fact instanceof Hit hit) {
      return hit(hit);
    }
    if (fact instanceof Declaration.Pin pin) {
      return DeclarationJson.write(pin);
    }
    if (fact instanceof Declaration.Link link) {
      return link(link);
    }
    return fact instanceof Number number
        ? LongNode.valueOf(number.longValue())
        : TextNode.valueOf(fact.toString());
  }

  private static ObjectNode clash(Shadowing clash) {
    return hit(clash.shadowed()).set("by", hit(clash.by()));
  }

  private static ObjectNode declaration(String prefix, Declaration declaration) {
    return declaration.match(
        configuration ->
            op("settings").set("settings", DeclarationJson.write(configuration.settings())),
        pin -> op(prefix + "pin").set("pin", DeclarationJson.write(pin)),
        link -> op(prefix + "link").set("link", link(link)));
  }

  private static ObjectNode op(String name) {
    return Json.object().put("op", name);
  }
}
