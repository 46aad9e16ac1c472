package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the terms that items are filed under: tags, types, content types and the count of an
 * item's tags. It only grows, so all versions of an index share one, and read it without a lock.
 */
final class Vocabulary {
  /** The term that every item has. The terms below it stand for "has this many tags". */
  static final int LIVE = Limits.TAGS + 1;

  private final TagTable tags = new TagTable();
  private final NavigableMap<String, Integer> sortedTags =
      new ConcurrentSkipListMap<>(Text::compare);
  private final Map<String, Integer> types = new ConcurrentHashMap<>();
  private final Map<String, Integer> contentTypes = new ConcurrentHashMap<>();
  private final AtomicInteger size = new AtomicInteger(LIVE + 1);
  private volatile @Nullable Tag[] tagsByTerm = new Tag[0];

  int size() {
    return size.get();
  }

  /** The tag's term, or -1. */
  int find(Tag tag) {
    byte[] name = tag.name().getBytes(UTF_8);
    return tags.find(name, 0, name.length);
  }

  Tag tag(int term) {
    return requireNonNull(tagsByTerm[term]);
  }

  /** The terms of the tags with this prefix, by name. */
  Iterable<Integer> withPrefix(String prefix) {
    return sortedTags.subMap(prefix, new Query.Prefix(prefix).end()).values();
  }

  Map<String, Integer> types() {
    return types;
  }

  Map<String, Integer> contentTypes() {
    return contentTypes;
  }

  int add(Tag tag) {
    byte[] name = tag.name().getBytes(UTF_8);
    return add(name, 0, name.length);
  }

  /** Puts the terms of these tags, one to a line, into the array. Returns how many there are. */
  int addAll(byte[] lines, int[] terms) {
    int count = 0;
    int start = 0;
    for (int end = 1; end <= lines.length; end++) {
      if (end == lines.length || lines[end] == '\n') {
        terms[count++] = add(lines, start, end);
        start = end + 1;
      }
    }
    return count;
  }

  private int add(byte[] text, int from, int to) {
    int known = tags.find(text, from, to);
    return known >= 0 ? known : addNew(text, from, to);
  }

  int addType(String type) {
    return types.computeIfAbsent(type, unused -> size.getAndIncrement());
  }

  int addContentType(String essence) {
    return contentTypes.computeIfAbsent(essence, unused -> size.getAndIncrement());
  }

  private synchronized int addNew(byte[] text, int from, int to) {
    int known = tags.find(text, from, to);
    if (known >= 0) {
      return known;
    }
    Tag tag = new Tag(new String(text, from, to - from, UTF_8));
    int term = size.getAndIncrement();
    @Nullable Tag[] byTerm = tagsByTerm;
    if (term >= byTerm.length) {
      byTerm = Arrays.copyOf(byTerm, term + term / 4);
    }
    byTerm[term] = tag;
    tagsByTerm = byTerm;
    sortedTags.put(tag.name(), term);
    tags.add(text, from, to, term);
    return term;
  }
}
