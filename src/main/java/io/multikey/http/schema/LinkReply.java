package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.graph.Decoders;
import io.multikey.model.Declaration;
import io.multikey.model.Statement;
import io.multikey.transfer.json.StatementJson;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A link as the API shows it. */
@Schema(
    name = "Link",
    example =
        """
        {"id": 3, "kind": "relation", "tag": "lentil", "relation": "implies", "related": "legume"}\
        """)
@RegisterForReflection
public record LinkReply(
    long id,
    Statement.Kind kind,
    @JsonUnwrapped StatementJson statement,
    @Schema(description = "The data as JSON, if its type and encoding are known.")
        @Nullable JsonNode decoded) {
  public static LinkReply of(Declaration.Link link) {
    Statement statement = link.statement();
    return new LinkReply(
        link.id(), statement.kind(), StatementJson.of(statement), Decoders.decode(statement));
  }
}
