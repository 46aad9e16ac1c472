package io.multikey.catalog.graph;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A name for a tag in some other scheme, such as a UUID. */
public record Identifier(Tag type, String value) {
  private static final Set<String> UNIQUE_TYPES = Set.of("uuid", "uri", "oid");

  public Identifier {
    value = type.name().equals("uuid") ? value.toLowerCase(Locale.ROOT) : value;
  }

  /** Reads {@code TYPE:VALUE}. */
  public static Identifier parse(String text) {
    int colon = text.indexOf(':');
    if (colon < 1) {
      throw Refusal.badRequest("An identifier is written TYPE:VALUE, not " + Text.quote(text));
    }
    return new Identifier(new Tag(text.substring(0, colon)), text.substring(colon + 1));
  }

  /** The identifier that a statement gives its tag, or null if it gives none. */
  public static @Nullable Identifier in(Statement statement) {
    if (!statement.relation().equals(WellKnown.ALSO_SHARES_IDENTIFIER.tag())
        || statement.type() == null
        || statement.data() == null) {
      return null;
    }
    JsonNode decoded = Decoders.decode(statement);
    String value =
        decoded != null && decoded.isTextual() ? decoded.asText() : statement.data().text();
    return value == null ? null : new Identifier(statement.type(), value);
  }

  /** This identifier with its type in a section's case. */
  public Identifier in(Settings settings) {
    return new Identifier(settings.fold(type), value);
  }

  public boolean unique() {
    return UNIQUE_TYPES.contains(type.name());
  }

  public Statement of(Tag tag) {
    return Statement.metadata(tag, WellKnown.ALSO_SHARES_IDENTIFIER.tag(), Bytes.utf8(value), type);
  }

  @Override
  public String toString() {
    return type + ":" + value;
  }
}
