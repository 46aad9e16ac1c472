package io.multikey.model;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;

/** The tags of an item or an address: in order, each once. */
public final class TagList extends AbstractList<Tag> implements RandomAccess {
  public static final TagList EMPTY = new TagList(new Tag[0]);

  /** Up to this size, comparing every pair costs less than a hash set. */
  private static final int FEW = 16;

  private final Tag[] tags;

  private TagList(Tag[] tags) {
    Limits.check("The list of tags", tags.length, "tags", Limits.TAGS);
    this.tags = tags;
  }

  /** Keeps a repeated tag at its first position. */
  public static TagList copyOf(Collection<Tag> tags) {
    Tag[] all = tags.toArray(new Tag[0]);
    if (all.length <= FEW && !hasRepeats(all)) {
      return new TagList(all);
    }
    return new TagList(new LinkedHashSet<>(tags).toArray(new Tag[0]));
  }

  /** Takes over an array that once was a tag list, and so has no repeats. */
  public static TagList ofDistinct(Tag[] tags) {
    return new TagList(tags);
  }

  public static TagList named(List<String> names) {
    List<Tag> tags = new ArrayList<>(names.size());
    for (String name : names) {
      tags.add(new Tag(name));
    }
    return copyOf(tags);
  }

  public static TagList named(String... names) {
    return named(Arrays.asList(names));
  }

  public TagList plus(Collection<Tag> more) {
    List<Tag> all = new ArrayList<>(this);
    all.addAll(more);
    return copyOf(all);
  }

  public TagList minus(Collection<Tag> fewer) {
    List<Tag> rest = new ArrayList<>(this);
    rest.removeAll(fewer);
    return copyOf(rest);
  }

  public TagList map(UnaryOperator<Tag> change) {
    List<Tag> changed = new ArrayList<>(this);
    changed.replaceAll(change);
    return copyOf(changed);
  }

  public List<String> names() {
    List<String> names = new ArrayList<>(tags.length);
    for (Tag tag : tags) {
      names.add(tag.name());
    }
    return names;
  }

  @Override
  public Tag get(int position) {
    return tags[position];
  }

  @Override
  public int size() {
    return tags.length;
  }

  private static boolean hasRepeats(Tag[] tags) {
    for (int i = 1; i < tags.length; i++) {
      for (int j = 0; j < i; j++) {
        if (tags[i].name().equals(tags[j].name())) {
          return true;
        }
      }
    }
    return false;
  }
}
