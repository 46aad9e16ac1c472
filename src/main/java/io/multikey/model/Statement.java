package io.multikey.model;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a link says: a relation to another tag if it has {@code related}, metadata if it has {@code
 * data}.
 */
public record Statement(
    Tag tag,
    Tag relation,
    @Nullable Tag related,
    @Nullable Tag filter,
    @Nullable Bytes data,
    @Nullable Tag type,
    @Nullable Tag encoding,
    @Nullable Tag context) {

  /** The two kinds of link. */
  public enum Kind {
    RELATION,
    METADATA
  }

  public Statement {
    if ((related == null) == (data == null)) {
      throw Refusal.badRequest("A link has either 'related' (a relation) or 'data' (metadata)");
    }
    if (data == null && (type != null || encoding != null)) {
      throw Refusal.badRequest("'type' and 'encoding' belong to metadata, not to a relation");
    }
    if (data != null) {
      if (filter != null) {
        throw Refusal.badRequest("'filter' belongs to a relation, not to metadata");
      }
      Limits.check("The link's data", data.size(), "bytes", Limits.LINK_DATA_BYTES);
    }
  }

  public static Statement metadata(Tag tag, Tag relation, Bytes data, @Nullable Tag type) {
    return new Statement(tag, relation, null, null, data, type, null, null);
  }

  public Kind kind() {
    return data == null ? Kind.RELATION : Kind.METADATA;
  }

  /** Every tag in this statement. */
  public List<Tag> tags() {
    return Stream.of(tag, relation, related, filter, type, encoding, context)
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * This statement with other tags.
   *
   * @param subjects changes the tag, the related tag, the filter and the context
   * @param vocabulary changes the relation, the type and the encoding
   */
  public Statement map(UnaryOperator<Tag> subjects, UnaryOperator<Tag> vocabulary) {
    return new Statement(
        subjects.apply(tag),
        vocabulary.apply(relation),
        map(related, subjects),
        map(filter, subjects),
        data,
        map(type, vocabulary),
        map(encoding, vocabulary),
        map(context, subjects));
  }

  private static @Nullable Tag map(@Nullable Tag tag, UnaryOperator<Tag> change) {
    return tag == null ? null : change.apply(tag);
  }
}
