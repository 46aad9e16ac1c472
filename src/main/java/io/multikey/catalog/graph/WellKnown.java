package io.multikey.catalog.graph;

import io.multikey.model.Tag;
import io.multikey.model.Words;
import java.util.Arrays;

/** The relations that mean something to the service itself. */
public enum WellKnown {
  ALIAS_OF("Both names mean one tag; lists show the related one."),
  IMPLIES("An item with the tag also carries the related one."),
  SPECIALISES("The tag is a kind of the related one. It acts as implies does."),
  ALSO_SHARES_IDENTIFIER(
      "The metadata identifies the tag. A uuid, uri or oid belongs to one tag only.");

  @SuppressWarnings("ImmutableEnumChecker") // A tag is immutable.
  private final Tag tag = new Tag(Words.of(this).replace('_', '-'));

  private final String description;

  WellKnown(String description) {
    this.description = description;
  }

  /** Whether the tag names a built-in relation, type or encoding. */
  public static boolean has(Tag tag) {
    return Arrays.stream(values()).anyMatch(relation -> relation.tag.equals(tag))
        || Decoders.ENCODINGS.containsKey(tag.name())
        || Decoders.forType(tag) != null;
  }

  public Tag tag() {
    return tag;
  }

  public String description() {
    return description;
  }
}
