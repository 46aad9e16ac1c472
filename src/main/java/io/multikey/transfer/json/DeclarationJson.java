package io.multikey.transfer.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.model.Declaration;
import io.multikey.model.Settings;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.Words;
import java.util.List;

/** Settings, pins and links in JSON. */
public final class DeclarationJson {
  public static final List<String> SETTINGS = List.of("case", "maxTagLength", "tagSyntax", "guard");
  public static final List<String> STATEMENT =
      List.of(
          "tag",
          "relation",
          "related",
          "context",
          "filter",
          "data",
          "dataBase64",
          "type",
          "encoding");

  private DeclarationJson() {}

  public static ObjectNode write(Settings settings) {
    return Json.object()
        .put("case", Words.of(settings.letterCase()))
        .put("maxTagLength", settings.maxTagLength())
        .put("tagSyntax", Words.of(settings.tagSyntax()))
        .put("guard", Words.of(settings.guard()));
  }

  /** The settings with those replaced that the fields name. */
  public static Settings settings(Fields fields, Settings before) {
    Long length = fields.number("maxTagLength");
    return new Settings(
        fields.word("case", Settings.Case.values(), before.letterCase()),
        length == null ? before.maxTagLength() : (int) Math.min(length, Integer.MAX_VALUE),
        fields.word("tagSyntax", Settings.TagSyntax.values(), before.tagSyntax()),
        fields.word("guard", Settings.Guard.values(), before.guard()));
  }

  public static ObjectNode write(Declaration.Pin pin) {
    ObjectNode json = Json.object();
    json.set("address", Json.texts(pin.address()));
    return json.put("key", pin.key().text()).put("v1", pin.sole());
  }

  public static ObjectNode write(Statement statement) {
    ObjectNode json =
        Json.object()
            .put("tag", statement.tag().name())
            .put("relation", statement.relation().name());
    Json.putText(json, "related", statement.related());
    Json.putText(json, "filter", statement.filter());
    ItemJson.putBytes(json, "data", statement.data());
    Json.putText(json, "type", statement.type());
    Json.putText(json, "encoding", statement.encoding());
    Json.putText(json, "context", statement.context());
    return json;
  }

  public static Statement statement(Fields fields) {
    return new Statement(
        new Tag(fields.requiredText("tag")),
        new Tag(fields.requiredText("relation")),
        fields.tag("related"),
        fields.tag("filter"),
        fields.bytes("data"),
        fields.tag("type"),
        fields.tag("encoding"),
        fields.tag("context"));
  }
}
