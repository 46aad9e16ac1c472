package io.multikey.catalog.graph;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Declaration;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** What aliases and implications say about tags. Immutable. */
public final class Inference {
  public static final Inference NONE = new Inference(new Multimap<>());

  /** Bounds the memory for remembered expansions, counted in tags. */
  private static final int REMEMBERED_TAGS = 1_000_000;

  /** How an edge is travelled from the tag that it is filed under. */
  private enum Way {
    ALIAS_OF,
    HAS_ALIAS,
    IMPLIES,
    IMPLIED_BY
  }

  /** The link's id keeps apart two links that say the same, such as implies and specialises. */
  private record Edge(Way way, Tag to, long link) implements Comparable<Edge> {
    @Override
    public int compareTo(Edge other) {
      int order = Long.compare(link, other.link);
      return order != 0 ? order : way.compareTo(other.way);
    }
  }

  private static final Set<Way> SIDEWAYS = Set.of(Way.ALIAS_OF, Way.HAS_ALIAS);
  private static final Set<Way> UP = Set.of(Way.ALIAS_OF, Way.HAS_ALIAS, Way.IMPLIES);
  private static final Set<Way> DOWN = Set.of(Way.ALIAS_OF, Way.HAS_ALIAS, Way.IMPLIED_BY);

  private final Multimap<Tag, Edge> edges;
  private final Map<Tag, Set<Tag>> expansions = new ConcurrentHashMap<>();
  private final AtomicLong remembered = new AtomicLong();

  private Inference(Multimap<Tag, Edge> edges) {
    this.edges = edges;
  }

  /** Whether the statement acts on lookups. */
  public static boolean isRule(Statement statement) {
    Tag relation = statement.relation();
    return statement.related() != null
        && statement.context() == null
        && (isAlias(statement)
            || relation.equals(WellKnown.IMPLIES.tag())
            || relation.equals(WellKnown.SPECIALISES.tag()));
  }

  public boolean isEmpty() {
    return edges.isEmpty();
  }

  /** The tag and all other names for it. */
  public Set<Tag> synonyms(Tag tag) {
    return edges.get(tag).isEmpty() ? Set.of(tag) : reach(List.of(tag), SIDEWAYS).keySet();
  }

  /** The name that stands for all of a tag's synonyms: the first that is an alias of nothing. */
  public Tag canonical(Tag tag) {
    return synonyms(tag).stream()
        .filter(name -> edges.get(name).stream().noneMatch(edge -> edge.way() == Way.ALIAS_OF))
        .min(Comparator.naturalOrder())
        .orElse(tag);
  }

  /** The stored tags that make an item carry this one: its synonyms and all that implies them. */
  public Set<Tag> expand(Tag tag) {
    if (isEmpty() || edges.get(tag).isEmpty()) {
      return Set.of(tag);
    }
    Set<Tag> expansion = expansions.get(tag);
    if (expansion == null) {
      expansion = expand(List.of(tag));
      if (remembered.addAndGet(expansion.size()) <= REMEMBERED_TAGS) {
        expansions.put(tag, expansion);
      }
    }
    return expansion;
  }

  /** The stored tags that make an item carry any of these. */
  public Set<Tag> expand(Collection<Tag> tags) {
    return reach(tags, DOWN).keySet();
  }

  /** All that an item with these stored tags carries. */
  public Set<Tag> carriedWith(Collection<Tag> tags) {
    return reach(tags, UP).keySet();
  }

  /** All that follows from a tag, however indirectly, by canonical name and in order. */
  public List<Tag> implied(Tag tag) {
    Set<Tag> synonyms = synonyms(tag);
    return carriedWith(List.of(tag)).stream()
        .filter(other -> !synonyms.contains(other))
        .map(this::canonical)
        .distinct()
        .sorted()
        .toList();
  }

  /** The tags with this prefix that an item can carry without storing them, by name. */
  public List<Tag> derivable(String prefix) {
    return edges.keys().tailSet(firstWith(prefix)).stream()
        .dropWhile(tag -> Text.compare(tag.name(), prefix) < 0)
        .takeWhile(tag -> tag.name().startsWith(prefix))
        .filter(tag -> edges.get(tag).stream().anyMatch(edge -> DOWN.contains(edge.way())))
        .toList();
  }

  /** The cycle that a new rule would close, as tags from its subject back to it; empty if none. */
  public List<Tag> cycleWith(Statement rule) {
    Tag tag = rule.tag();
    Tag related = requireNonNull(rule.related());
    if (isAlias(rule) && synonyms(tag).contains(related)) {
      return closing(tag, related, Set.of(Way.ALIAS_OF));
    }
    List<Tag> cycle = closing(tag, related, UP);
    return cycle.isEmpty() && isAlias(rule) ? closing(related, tag, UP) : cycle;
  }

  Inference with(Declaration.Link link, boolean present) {
    Statement rule = link.statement();
    Tag related = requireNonNull(rule.related());
    boolean alias = isAlias(rule);
    return new Inference(
        edges
            .with(
                rule.tag(),
                new Edge(alias ? Way.ALIAS_OF : Way.IMPLIES, related, link.id()),
                present)
            .with(
                related,
                new Edge(alias ? Way.HAS_ALIAS : Way.IMPLIED_BY, rule.tag(), link.id()),
                present));
  }

  /** A tag that sorts at or just before the prefix, which may itself be no valid tag. */
  private static Tag firstWith(String prefix) {
    String start = Text.trim(prefix);
    return new Tag(start.matches("\\.{0,2}") || !prefix.startsWith(start) ? "!" : start);
  }

  private static boolean isAlias(Statement statement) {
    return statement.relation().equals(WellKnown.ALIAS_OF.tag());
  }

  /** A step from one tag to another, and then the shortest way back; empty if there is none. */
  private List<Tag> closing(Tag from, Tag to, Set<Way> ways) {
    // Nothing leads to a tag that is new to the graph, and most tags of a vocabulary are added so.
    if (!from.equals(to) && edges.get(from).isEmpty()) {
      return List.of();
    }
    Map<Tag, Tag> cameFrom = reach(List.of(to), ways);
    if (!cameFrom.containsKey(from)) {
      return List.of();
    }
    Deque<Tag> cycle = new ArrayDeque<>();
    for (Tag step = from; !step.equals(to); step = requireNonNull(cameFrom.get(step))) {
      cycle.addFirst(step);
    }
    cycle.addFirst(to);
    cycle.addFirst(from);
    return List.copyOf(cycle);
  }

  /** Every tag that can be reached, breadth first, with the tag from which it was reached. */
  private Map<Tag, Tag> reach(Collection<Tag> starts, Set<Way> ways) {
    Map<Tag, Tag> cameFrom = new HashMap<>();
    starts.forEach(start -> cameFrom.put(start, start));
    Deque<Tag> queue = new ArrayDeque<>(isEmpty() ? List.of() : starts);
    for (Tag tag = queue.poll(); tag != null; tag = queue.poll()) {
      for (Edge edge : edges.get(tag)) {
        if (ways.contains(edge.way()) && cameFrom.putIfAbsent(edge.to(), tag) == null) {
          queue.add(edge.to());
        }
      }
    }
    return cameFrom;
  }
}
