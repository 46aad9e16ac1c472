package io.multikey.kit;

import io.multikey.testing.Client;
import io.multikey.testing.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Random tags and queries, from so few that they often meet. */
final class Dice {
  static final List<String> TAGS =
      List.of("a", "ab", "b", "B", "c d", "e,f", "\u00e9", "os=x", "os=y", "n=2", "n=10", "n=z");

  /** A query, and what it means for the tags that an item carries. */
  record Asked(String text, Predicate<Set<String>> test) {}

  final Random random;

  Dice(Random random) {
    this.random = random;
  }

  <T> T pick(List<T> options) {
    return Seeds.pick(random, options);
  }

  String tag() {
    return pick(TAGS);
  }

  List<String> tags(int min, int max) {
    return Stream.generate(this::tag)
        .distinct()
        .limit(min + random.nextInt(max - min + 1))
        .toList();
  }

  /** Often a part of some item's tags, so that it matches. */
  List<String> address(NaiveSection model) {
    List<NaiveSection.Thing> tagged = model.where(thing -> !thing.tags().isEmpty());
    if (tagged.isEmpty() || random.nextInt(3) == 0) {
      return tags(1, 4);
    }
    List<String> tags = new ArrayList<>(pick(tagged).tags());
    Collections.shuffle(tags, random);
    return tags.subList(0, random.nextBoolean() ? tags.size() : 1 + random.nextInt(tags.size()));
  }

  Asked query(int depth) {
    int kind = random.nextInt(depth == 0 ? 6 : 12);
    if (kind < 4) {
      String tag = tag();
      return new Asked(Client.quoted(tag), carried -> carried.contains(tag));
    }
    if (kind == 4) {
      String prefix = pick(List.of("a", "os=", "n", "zz"));
      return new Asked(
          prefix + "*", carried -> carried.stream().anyMatch(tag -> tag.startsWith(prefix)));
    }
    if (kind == 5) {
      Map.Entry<String, List<String>> compared =
          pick(
              List.of(
                  Map.entry("n>2", List.of("n=10")),
                  Map.entry("n<=10", List.of("n=2", "n=10")),
                  Map.entry("n>=1x", List.of("n=2", "n=z"))));
      return new Asked(
          compared.getKey(), carried -> !Collections.disjoint(carried, compared.getValue()));
    }
    Asked a = query(depth - 1);
    Asked b = query(depth - 1);
    return switch (kind) {
      case 6, 7 -> new Asked(pick(List.of("NOT ", "-")) + a.text(), a.test().negate());
      case 8, 9 -> new Asked("(" + a.text() + " OR " + b.text() + ")", a.test().or(b.test()));
      default ->
          new Asked(
              "(" + a.text() + pick(List.of(" ", ",", " AND ")) + b.text() + ")",
              a.test().and(b.test()));
    };
  }
}
