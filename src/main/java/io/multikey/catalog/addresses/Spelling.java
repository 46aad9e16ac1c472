package io.multikey.catalog.addresses;

import io.multikey.catalog.view.IndexView;
import io.multikey.index.TagIndex;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the tags that a mistyped one may have meant. */
final class Spelling {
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
        .map(other -> new Near(other, edits(wanted, Text.lower(other.name()), allowed)))
        .filter(near -> near.edits() <= allowed)
        .sorted(Comparator.comparingInt(Near::edits).thenComparing(Near::tag))
        .map(Near::tag)
        .filter(index::confirms)
        .limit(OFFERED)
        .toList();
  }

  /** Insertions, deletions, changes and swaps of neighbours; any number above the limit if more. */
  private static int edits(String a, String b, int limit) {
    int same = 0;
    while (same < a.length() && same < b.length() && a.charAt(same) == b.charAt(same)) {
      same++;
    }
    if (same == a.length() || same == b.length()) {
      return Math.abs(a.length() - b.length());
    }
    if (limit == 0) {
      return 1;
    }
    String restA = a.substring(same + 1);
    String restB = b.substring(same + 1);
    int best =
        Math.min(
            edits(restA, restB, limit - 1),
            Math.min(
                edits(restA, b.substring(same), limit - 1),
                edits(a.substring(same), restB, limit - 1)));
    if (restA.startsWith(b.substring(same, same + 1))
        && restB.startsWith(a.substring(same, same + 1))) {
      best = Math.min(best, edits(restA.substring(1), restB.substring(1), limit - 1));
    }
    return 1 + best;
  }
}
