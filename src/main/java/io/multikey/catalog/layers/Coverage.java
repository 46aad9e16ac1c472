package io.multikey.catalog.layers;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.Dimension;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.Resolution;
import io.multikey.catalog.view.View;
import io.multikey.model.ErrorCode;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Position;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.ValueOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries every combination of the values in use of some dimensions.
 *
 * @param over the names of the dimensions, as they were typed
 * @param with tags that every address has as well
 * @param selector null for the merged document
 */
public record Coverage(List<String> over, TagList with, @Nullable Selector selector) {
  public static final int MAX_CELLS = 10_000;
  private static final int MAX_CHARACTERS = 8 << 20;

  /** What a lookup would be: a 200, a 404 or a 409. */
  public enum Verdict {
    FOUND,
    MISSING,
    AMBIGUOUS
  }

  /**
   * One address.
   *
   * @param key of the item that is found, or of the strongest layer
   * @param refusal of a merge
   */
  public record Cell(
      TagList address, Verdict verdict, @Nullable Key key, @Nullable Refusal refusal) {}

  /**
   * All cells. The last dimension changes fastest, and each goes by its order.
   *
   * @param unused the dimensions of which no item has a value
   */
  public record Grid(List<Cell> cells, List<String> unused) {}

  public Grid of(View view, Memo memo) {
    List<List<Tag>> values = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    for (String name : over) {
      values.add(valuesOf(view, Dimension.named(view.rules(), name)));
      if (values.get(values.size() - 1).isEmpty()) {
        unused.add(name);
      }
    }
    List<List<Tag>> combinations = unused.isEmpty() ? combinations(values) : List.of();
    long characters =
        combinations.stream()
            .mapToLong(
                tags ->
                    Stream.concat(tags.stream(), with.stream())
                        .mapToLong(tag -> tag.name().length() + 3)
                        .sum())
            .sum();
    Limits.check("The list of addresses", characters, "characters", MAX_CHARACTERS);
    view.retain(2 * characters + 300L * combinations.size());
    Merger merger = new Merger(view, memo);
    List<Cell> cells = new ArrayList<>();
    for (List<Tag> combination : combinations) {
      view.deadline().check();
      TagList address = TagList.copyOf(combination).plus(with);
      cells.add(
          selector == null
              ? merged(view, merger, address)
              : cell(address, Lookup.resolve(view, address, selector)));
    }
    return new Grid(cells, unused);
  }

  /** Whether the refusal is an answer about the context, and not a failure to give one. */
  public static boolean isOutcome(Refusal refusal) {
    return refusal.code() == ErrorCode.NOT_FOUND
        || refusal.code() == ErrorCode.AMBIGUOUS
        || refusal.code() == ErrorCode.NOT_MERGEABLE;
  }

  private static Cell cell(TagList address, Resolution resolution) {
    return resolution instanceof Resolution.Found found
        ? new Cell(address, Verdict.FOUND, found.hit().key(), null)
        : new Cell(
            address,
            resolution instanceof Resolution.Missing ? Verdict.MISSING : Verdict.AMBIGUOUS,
            null,
            null);
  }

  private static Cell merged(View view, Merger merger, TagList context) {
    Stack stack = Stack.of(view, context, List.of());
    try {
      merger.check(stack);
      return new Cell(
          context, Verdict.FOUND, stack.layers().get(stack.layers().size() - 1).hit().key(), null);
    } catch (Refusal e) {
      if (!isOutcome(e)) {
        throw e;
      }
      return e.code() == ErrorCode.NOT_FOUND
          ? new Cell(context, Verdict.MISSING, null, null)
          : new Cell(context, Verdict.AMBIGUOUS, null, e);
    }
  }

  /** One name for each value, and at most one more than a coverage takes. */
  private static List<Tag> valuesOf(View view, Dimension dimension) {
    Inference inference = view.rules().inference();
    Set<Tag> values = new HashSet<>();
    dimension.forEachValue(
        view,
        Query.all(),
        tag -> {
          if (values.size() <= MAX_CELLS) {
            values.add(
                dimension.has(inference.canonical(tag))
                    ? inference.canonical(tag)
                    : Collections.min(
                        inference.synonyms(tag).stream().filter(dimension::has).toList()));
          }
        });
    ValueOrder order =
        values.size() > MAX_CELLS
            ? ValueOrder.TEXT
            : dimension.orderAmong(view, Query.all(), ValueOrder.Guess::forAll);
    Map<Tag, @Nullable Position> positions = new HashMap<>();
    values.forEach(tag -> positions.put(tag, order.position(dimension.valueOf(tag))));
    return values.stream()
        .sorted(
            Comparator.<Tag, @Nullable Position>comparing(
                    positions::get, Comparator.nullsLast(Comparator.naturalOrder()))
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private List<List<Tag>> combinations(List<List<Tag>> values) {
    List<List<Tag>> all = List.of(List.of());
    for (List<Tag> choices : values) {
      if ((long) all.size() * choices.size() > MAX_CELLS) {
        throw new Refusal(
            ErrorCode.LIMIT_EXCEEDED,
            "The values of "
                + over
                + " make more than "
                + MAX_CELLS
                + " combinations. Take a dimension out of 'over', and give one value of it in"
                + " 'with'");
      }
      all =
          all.stream()
              .flatMap(
                  start ->
                      choices.stream()
                          .map(tag -> Stream.concat(start.stream(), Stream.of(tag)).toList()))
              .toList();
    }
    return all;
  }
}
