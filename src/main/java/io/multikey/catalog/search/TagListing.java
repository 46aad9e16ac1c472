package io.multikey.catalog.search;

import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Lists the tags in use. A tag's count is always the total of a search for it.
 *
 * @param within counts only the matches of this query
 * @param with counts only the items that carry these tags, and leaves the tags themselves out
 * @param identifier lists the tags that have it instead, whether or not they are in use
 */
public record TagListing(
    Query within,
    TagList with,
    String prefix,
    @Nullable Identifier identifier,
    long minCount,
    Sort sort,
    Cloud cloud,
    Paging paging) {

  /** The order of tags. */
  public enum Sort {
    COUNT,
    NAME
  }

  public Page<TagCount> list(IndexView view) {
    Rules rules = view.rules();
    TagList address = rules.settings().fold(with);
    Query query = Query.and(rules.interpret(within), rules.carrying(address));
    List<Query.Prefix> starts = rules.settings().foldPrefix(prefix);
    Set<Tag> omitted = new HashSet<>();
    address.forEach(tag -> omitted.addAll(rules.inference().synonyms(tag)));
    Selection selection = new Selection(omitted);
    if (identifier == null) {
      countInUse(view, query, starts, selection);
    } else {
      for (Tag tag : rules.graph().identifiedBy(identifier.in(rules.settings()))) {
        if (starts.stream().anyMatch(start -> start.matcher().test(tag))) {
          selection.accept(tag, view.index().count(Query.and(query, rules.carrying(List.of(tag)))));
        }
      }
    }
    return selection.page();
  }

  /** The item types with their counts, most used first. */
  public static Page<Map.Entry<String, Long>> types(IndexView view, Query query, Paging paging) {
    Comparator<Map.Entry<String, Long>> order =
        Map.Entry.<String, Long>comparingByValue()
            .reversed()
            .thenComparing(Map.Entry::getKey, Text::compare);
    List<Map.Entry<String, Long>> all =
        view.index().countTypes(view.rules().interpret(query)).entrySet().stream()
            .sorted(order)
            .toList();
    int seen = (int) Math.min(all.size(), paging.afterId("type", 0));
    return paging.page(
        all.size(), all.subList(seen, all.size()), "type", last -> List.of(seen + paging.limit()));
  }

  private static void countInUse(
      IndexView view, Query query, List<Query.Prefix> starts, ObjLongConsumer<Tag> counts) {
    Inference inference = view.rules().inference();
    Set<Tag> derivable = new HashSet<>();
    starts.forEach(start -> derivable.addAll(inference.derivable(start.prefix())));
    ObjLongConsumer<Tag> onlyStored =
        (tag, count) -> {
          if (!derivable.contains(tag)) {
            counts.accept(tag, count);
          }
        };
    starts.forEach(
        start ->
            view.index()
                .countTags(query, start.prefix(), derivable.isEmpty() ? counts : onlyStored));
    Map<Tag, Set<Tag>> groups = new HashMap<>();
    for (Tag tag : derivable) {
      view.deadline().check();
      Tag canonical = inference.canonical(tag);
      // An alias is listed only to complete a prefix that its canonical name lacks.
      if (canonical.equals(tag) || !derivable.contains(canonical)) {
        groups.put(tag, inference.expand(tag));
      }
    }
    if (!groups.isEmpty()) {
      view.index().countGroups(query, groups).forEach(counts::accept);
    }
  }

  /** Sees every tag once, and keeps only one page of them. */
  private final class Selection implements ObjLongConsumer<Tag> {
    private final Set<Tag> omitted;
    private final Comparator<TagCount> order =
        (a, b) ->
            sort == Sort.COUNT && a.count() != b.count()
                ? Long.compare(b.count(), a.count())
                : a.tag().compareTo(b.tag());
    private final PriorityQueue<TagCount> lastFirst = new PriorityQueue<>(order.reversed());
    private final @Nullable TagCount after =
        paging
            .after(Words.of(sort), 2)
            .map(
                parts ->
                    new TagCount(
                        new Tag(parts.get(1)), paging.number(parts.get(0), Long.MAX_VALUE), 0))
            .orElse(null);
    private long total;
    private long min = Long.MAX_VALUE;
    private long max;

    Selection(Set<Tag> omitted) {
      this.omitted = omitted;
    }

    @Override
    public void accept(Tag tag, long count) {
      if (count < minCount || omitted.contains(tag)) {
        return;
      }
      total++;
      min = Math.min(min, count);
      max = Math.max(max, count);
      TagCount counted = new TagCount(tag, count, 0);
      boolean full = lastFirst.size() > paging.limit();
      if ((after == null || order.compare(counted, after) > 0)
          && (!full || order.compare(counted, lastFirst.element()) < 0)) {
        if (full) {
          lastFirst.remove();
        }
        lastFirst.add(counted);
      }
    }

    Page<TagCount> page() {
      List<TagCount> following =
          lastFirst.stream()
              .sorted(order)
              .map(
                  each ->
                      new TagCount(each.tag(), each.count(), cloud.weight(each.count(), min, max)))
              .toList();
      return paging.page(
          total, following, Words.of(sort), last -> List.of(last.count(), last.tag()));
    }
  }
}
