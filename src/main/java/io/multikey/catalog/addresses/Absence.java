package io.multikey.catalog.addresses;

import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.List;
import java.util.Map;

/**
 * Why an address matches nothing, and what would.
 *
 * @param unknownTags each tag that no item carries, with the known tags that are spelt much like it
 */
public record Absence(Map<Tag, List<Tag>> unknownTags, List<Suggestion> suggestions) {
  /** A part of the address, and how many items carry it. */
  public record Suggestion(TagList address, long total) {}
}
