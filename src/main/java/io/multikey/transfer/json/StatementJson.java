package io.multikey.transfer.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a link says. */
@Schema(
    name = "Statement",
    description =
        "A relation has `related` and may have `filter`. Metadata has `data` or `dataBase64`, up to"
            + " 65,536 bytes, and may have `type` and `encoding`.")
public record StatementJson(
    Tag tag,
    Tag relation,
    @Nullable Tag related,
    @Nullable Tag filter,
    @Schema(description = "Text, or any other JSON, which is stored as its text.")
        @Nullable JsonNode data,
    @Schema(format = "byte") @Nullable String dataBase64,
    @Nullable Tag type,
    @Nullable Tag encoding,
    @Nullable Tag context) {
  public static StatementJson of(Statement statement) {
    JsonBytes data = JsonBytes.of(statement.data());
    return new StatementJson(
        statement.tag(),
        statement.relation(),
        statement.related(),
        statement.filter(),
        TextNode.valueOf(data.text()),
        data.base64(),
        statement.type(),
        statement.encoding(),
        statement.context());
  }

  public Statement statement() {
    return new Statement(
        tag,
        relation,
        related,
        filter,
        JsonBytes.read("data", data, dataBase64),
        type,
        encoding,
        context);
  }
}
