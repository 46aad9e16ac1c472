package io.multikey.kit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The API's rules by brute force, sharing no code with the service. */
final class NaiveSection {
  record Thing(String key, List<String> tags, String value, String type) {
    Thing with(List<String> newTags) {
      return new Thing(key, newTags.stream().distinct().toList(), value, type);
    }
  }

  record Rule(String tag, String relation, String related) {
    boolean alias() {
      return relation.equals("alias-of");
    }
  }

  record Pinned(String key, boolean v1) {}

  record Placed(Thing thing, int matched, int distance) {}

  /** Oldest first. */
  final Map<String, Thing> things = new LinkedHashMap<>();

  final Set<Rule> rules = new LinkedHashSet<>();
  final Map<Set<String>, Pinned> pins = new HashMap<>();
  String guard = "none";

  NaiveSection copy() {
    NaiveSection copy = new NaiveSection();
    copy.things.putAll(things);
    copy.rules.addAll(rules);
    copy.pins.putAll(pins);
    copy.guard = guard;
    return copy;
  }

  Set<String> carried(Collection<String> tags) {
    return closure(tags, rule -> true);
  }

  Set<String> synonyms(Collection<String> tags) {
    return closure(tags, Rule::alias);
  }

  String canonical(String tag) {
    return synonyms(List.of(tag)).stream()
        .filter(name -> rules.stream().noneMatch(rule -> rule.alias() && rule.tag().equals(name)))
        .sorted()
        .findFirst()
        .orElseThrow();
  }

  List<Thing> where(Predicate<Thing> test) {
    return things.values().stream().filter(test).toList();
  }

  List<Thing> carrying(Collection<String> address) {
    return where(thing -> carried(thing.tags()).containsAll(address));
  }

  List<Thing> exactly(Collection<String> address) {
    return where(thing -> synonyms(thing.tags()).equals(synonyms(address)));
  }

  /** None for a 404, one for a 200, and all the contenders for a 409. */
  List<Thing> resolve(List<String> address, String match) {
    List<Thing> all = carrying(address);
    List<Thing> fits = where(thing -> carried(address).containsAll(thing.tags()));
    List<Thing> winners =
        fits.stream()
            .filter(a -> fits.stream().allMatch(b -> a == b || strictlyContains(a, b)))
            .toList();
    return switch (match) {
      case "v1" -> all;
      case "unique" -> all.size() > 1 && exactly(address).size() == 1 ? exactly(address) : all;
      case "exact" -> exactly(address);
      case "best" -> ranking(address).stream().limit(1).map(Placed::thing).toList();
      default ->
          winners.isEmpty()
              ? fits.stream()
                  .filter(a -> fits.stream().noneMatch(b -> strictlyContains(b, a)))
                  .toList()
              : winners;
    };
  }

  List<Placed> ranking(List<String> address) {
    return places(address).stream()
        .filter(
            placed -> address.stream().noneMatch(tag -> contradicts(placed.thing(), tag, address)))
        .sorted(
            Comparator.comparing((Placed placed) -> -placed.matched())
                .thenComparing(Placed::distance))
        .toList();
  }

  /** The items that carry any of the tags, oldest first. */
  List<Placed> places(List<String> tags) {
    List<String> terms = tags.stream().map(this::canonical).distinct().toList();
    List<Placed> places = new ArrayList<>();
    for (Thing thing : things.values()) {
      int matched = 0;
      int distance = 0;
      for (String term : terms) {
        Optional<String> first =
            thing.tags().stream().filter(tag -> carried(List.of(tag)).contains(term)).findFirst();
        matched += first.isPresent() ? 1 : 0;
        distance +=
            first.map(tag -> Math.abs(terms.indexOf(term) - thing.tags().indexOf(tag))).orElse(0);
      }
      places.add(new Placed(thing, matched, distance));
    }
    return places.stream().filter(placed -> placed.matched() > 0).toList();
  }

  List<Thing> shadowers(Thing thing) {
    return carrying(thing.tags()).stream().filter(other -> other != thing).toList();
  }

  /** Tries every subset. */
  Set<Set<String>> addresses(Thing thing) {
    List<Set<String>> unique = new ArrayList<>();
    for (int bits = 1; bits < 1 << thing.tags().size(); bits++) {
      Set<String> subset =
          BitSet.valueOf(new long[] {bits}).stream()
              .mapToObj(thing.tags()::get)
              .collect(Collectors.toSet());
      if (carrying(subset).size() == 1) {
        unique.add(subset);
      }
    }
    return unique.stream()
        .filter(a -> unique.stream().noneMatch(b -> a != b && a.containsAll(b)))
        .collect(Collectors.toSet());
  }

  boolean breaksAPin() {
    return pins.entrySet().stream()
        .anyMatch(
            pin ->
                !keys(resolve(List.copyOf(pin.getKey()), pin.getValue().v1() ? "v1" : "unique"))
                    .equals(List.of(pin.getValue().key())));
  }

  boolean breaksTheGuard() {
    return !guard.equals("none")
        && things.values().stream()
            .anyMatch(
                thing ->
                    (guard.equals("distinct") ? exactly(thing.tags()) : carrying(thing.tags()))
                            .size()
                        > 1);
  }

  /** Whether something implies itself, or a chain of aliases comes round. */
  boolean hasACycle() {
    for (Rule rule : rules) {
      Set<String> ahead = new HashSet<>(Set.of(rule.related()));
      rules.forEach(
          round ->
              rules.stream()
                  .filter(next -> next.alias() && ahead.contains(next.tag()))
                  .forEach(next -> ahead.add(next.related())));
      if ((rule.alias() ? ahead : carried(List.of(rule.related()))).contains(rule.tag())) {
        return true;
      }
    }
    return false;
  }

  static List<String> keys(Collection<Thing> things) {
    return things.stream().map(Thing::key).toList();
  }

  private boolean strictlyContains(Thing a, Thing b) {
    return synonyms(a.tags()).containsAll(b.tags()) && !synonyms(b.tags()).containsAll(a.tags());
  }

  private boolean contradicts(Thing thing, String tag, List<String> address) {
    String dimension = tag.substring(0, tag.indexOf('=') + 1);
    List<String> values =
        carried(thing.tags()).stream().filter(own -> own.startsWith(dimension)).toList();
    return !dimension.isEmpty() && !values.isEmpty() && Collections.disjoint(values, address);
  }

  private Set<String> closure(Collection<String> tags, Predicate<Rule> counts) {
    Set<String> closure = new HashSet<>(tags);
    for (int before = -1; before != closure.size(); ) {
      before = closure.size();
      for (Rule rule : rules) {
        if (counts.test(rule)
            && (closure.contains(rule.tag())
                || (rule.alias() && closure.contains(rule.related())))) {
          closure.addAll(List.of(rule.tag(), rule.related()));
        }
      }
    }
    return closure;
  }
}
