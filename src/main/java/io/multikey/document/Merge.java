package io.multikey.document;

import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays documents over one another, as RFC 7396 does: objects merge, null removes, and all else
 * replaces.
 *
 * <p>A path may have a value and longer paths too, since a dotted name displaces no other. Only a
 * value and an object that were written under the same key replace each other.
 */
public final class Merge {
  /**
   * Where a value came from, by the numbers that the documents were given.
   *
   * @param overrides weakest first
   */
  public record Origin(int layer, SortedSet<Integer> overrides) {}

  /**
   * The merged document.
   *
   * @param origins by JSON Pointer, of all that is not an object
   */
  public record Result(ObjectNode document, Map<String, Origin> origins) {}

  /** All that is said of one path and those below it. */
  static final class Branch {
    final SortedMap<String, Branch> children = new TreeMap<>();
    @Nullable Leaf leaf;

    /** The span of the key of the object that was written here; 0 if none was. */
    int objectSpan;

    /** The leaf, unless it is a blank that stands beside longer paths. */
    @Nullable Leaf shown() {
      return leaf != null && Trees.isBlank(leaf.value()) && (objectSpan > 0 || hasMore())
          ? null
          : leaf;
    }

    private boolean hasMore() {
      return children.values().stream()
          .anyMatch(child -> child.leaf != null || child.objectSpan > 0 || child.hasMore());
    }
  }

  record Leaf(JsonNode value, int span, Origin origin) {}

  private final Branch root = new Branch();

  /** Lays what the document says under these profiles over all that came before. */
  public Merge add(Document document, Set<String> profiles, int layer) {
    document.under(profiles).forEach(settings -> apply(settings, layer));
    return this;
  }

  public Result result() {
    return new Nesting(root).result();
  }

  /** The JSON Pointer of the first place where the two differ, if any. 8080 and "8080" agree. */
  public Optional<String> differenceFrom(Merge other) {
    return differenceOf(root, other.root, new ArrayList<>())
        .map(
            path ->
                Stream.of(root, other.root)
                    .flatMap(side -> Stream.ofNullable(new Nesting(side).pointerOf(path)))
                    .findFirst()
                    .orElseGet(() -> path.stream().map(Trees::step).collect(Collectors.joining())));
  }

  void apply(List<Setting> settings, int layer) {
    for (Setting setting : settings) {
      Branch branch = root;
      for (String step : setting.path()) {
        branch = branch.children.computeIfAbsent(step, unused -> new Branch());
      }
      apply(branch, setting, layer);
    }
  }

  /** Of two spellings of one path, the more nested stays. */
  private static void apply(Branch branch, Setting setting, int layer) {
    Leaf before = branch.leaf;
    JsonNode value = setting.value();
    if (value.isObject()) {
      branch.leaf = before != null && before.span() == setting.span() ? null : before;
      branch.objectSpan =
          branch.objectSpan == 0 ? setting.span() : Math.min(branch.objectSpan, setting.span());
      return;
    }
    SortedSet<Integer> overrides = new TreeSet<>();
    if (before != null) {
      note(before, overrides);
    }
    if (value.isNull() || (branch.objectSpan == setting.span() && !Trees.isBlank(value))) {
      List<Boolean> gone = new ArrayList<>(List.of(branch.objectSpan > 0));
      branch.objectSpan = 0;
      removeBelow(branch, gone, value.isNull() && before == null, overrides);
    }
    overrides.remove(layer);
    branch.leaf =
        value.isNull()
            ? null
            : new Leaf(
                value,
                before == null ? setting.span() : Math.min(before.span(), setting.span()),
                new Origin(layer, overrides));
  }

  /**
   * Removes what was written inside an object that has gone.
   *
   * @param gone for each level down to this one, whether an object went there
   * @param properties whether those go too, which are inside no object of their own
   */
  private static void removeBelow(
      Branch branch, List<Boolean> gone, boolean properties, SortedSet<Integer> overrides) {
    int depth = gone.size();
    for (Branch child : branch.children.values()) {
      Leaf leaf = child.leaf;
      if (leaf != null
          && (leaf.span() == Setting.FREE ? properties : wasInside(leaf.span(), gone))) {
        note(leaf, overrides);
        child.leaf = null;
      }
      gone.add(child.objectSpan > 0 && wasInside(child.objectSpan, gone));
      child.objectSpan = gone.get(depth) ? 0 : child.objectSpan;
      removeBelow(child, gone, properties, overrides);
      gone.remove(depth);
    }
  }

  private static boolean wasInside(int span, List<Boolean> gone) {
    return span <= gone.size() && gone.get(gone.size() - span);
  }

  private static void note(Leaf replaced, SortedSet<Integer> overrides) {
    overrides.addAll(replaced.origin().overrides());
    overrides.add(replaced.origin().layer());
  }

  private static Optional<List<String>> differenceOf(Branch a, Branch b, List<String> path) {
    Leaf first = a.shown();
    Leaf second = b.shown();
    boolean same =
        first == null ? second == null : second != null && agree(first.value(), second.value());
    if (!same || (a.objectSpan > 0) != (b.objectSpan > 0)) {
      return Optional.of(List.copyOf(path));
    }
    SortedSet<String> steps = new TreeSet<>(a.children.keySet());
    steps.addAll(b.children.keySet());
    for (String step : steps) {
      path.add(step);
      Optional<List<String>> found =
          differenceOf(
              requireNonNullElseGet(a.children.get(step), Branch::new),
              requireNonNullElseGet(b.children.get(step), Branch::new),
              path);
      path.remove(path.size() - 1);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static boolean agree(JsonNode a, JsonNode b) {
    return a.equals(
        (x, y) ->
            !x.isContainerNode()
                    && !y.isContainerNode()
                    && x.isNull() == y.isNull()
                    && Trees.text(x).equals(Trees.text(y))
                ? 0
                : 1,
        b);
  }
}
