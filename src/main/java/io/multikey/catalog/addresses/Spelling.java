package io.multikey.catalog.addresses;

import io.multikey.catalog.view.IndexView;
import io.multikey.index.TagIndex;
import io.multikey.model.Edits;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the tags that a mistyped one may have meant. */
public final class Spelling {
  private static final int COMPARED = 20_000;
  private static final int EXPLAINED = 8;
  private static final int OFFERED = 5;
  private static final int SHORT_WORD = 4;

  private Spelling() {}

  static Map<Tag, List<Tag>> near(IndexView view, List<Tag> unknown) {
    Map<Tag, List<Tag>> near = new LinkedHashMap<>();
    for (Tag tag : unknown) {
      near.put(
          tag,
          near.size() < EXPLAINED ? near(view.index(), tag, vocabulary(view, tag)) : List.of());
    }
    return near;
  }

  /**
   * Also those that begin with it, and those that have it as the value of a dimension. That reads
   * every tag.
   */
  public static List<Tag> nearAndLonger(IndexView view, Tag unknown) {
    Set<Tag> near = new LinkedHashSet<>(near(view.index(), unknown, vocabulary(view, unknown)));
    String value = "=" + unknown.name();
    TreeSet<Tag> dimensions = new TreeSet<>();
    view.index()
        .countTags(
            Query.all(),
            "",
            (tag, count) -> {
              if (tag.name()
                      .regionMatches(
                          true, tag.name().length() - value.length(), value, 0, value.length())
                  && dimensions.add(tag)
                  && dimensions.size() > OFFERED) {
                dimensions.pollLast();
              }
            });
    return Stream.of(dimensions, near, view.index().tags(unknown.name(), OFFERED))
        .flatMap(Collection::stream)
        .distinct()
        .limit(EXPLAINED)
        .toList();
  }

  /** All the tags if there are few. Otherwise those that start alike, where typos are rarest. */
  private static Collection<Tag> vocabulary(IndexView view, Tag tag) {
    TagIndex index = view.index();
    if (view.head().tags() <= COMPARED) {
      return index.tags("", COMPARED);
    }
    String first = Character.toString(tag.name().codePointAt(0));
    Set<Tag> tags = new HashSet<>();
    Stream.of(
            first, first.toLowerCase(Locale.ROOT), first.toUpperCase(Locale.ROOT), half(tag.name()))
        .distinct()
        .forEach(
            prefix -> tags.addAll(index.tags(new Query.Prefix(prefix).prefix(), COMPARED / 2)));
    return tags;
  }

  private static String half(String name) {
    return name.substring(0, name.offsetByCodePoints(0, (Text.length(name) + 1) / 2));
  }

  private static List<Tag> near(TagIndex index, Tag tag, Collection<Tag> known) {
    record Near(Tag tag, int edits) {}
    String wanted = Text.lower(tag.name());
    int allowed = Math.min(wanted.length() - 1, wanted.length() <= SHORT_WORD ? 1 : 2);
    return known.stream()
        .filter(other -> Math.abs(other.name().length() - wanted.length()) <= allowed)
        .map(other -> new Near(other, Edits.between(wanted, Text.lower(other.name()), allowed)))
        .filter(near -> near.edits() <= allowed)
        .sorted(Comparator.comparingInt(Near::edits).thenComparing(Near::tag))
        .map(Near::tag)
        .filter(index::confirms)
        .limit(OFFERED)
        .toList();
  }
}
