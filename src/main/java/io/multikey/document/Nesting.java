package io.multikey.document;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts the paths of a merge into objects: a key as it was written, and a property as deep as no
 * shorter name's value is in its way.
 */
final class Nesting {
  /**
   * Where the members of an object go.
   *
   * @param prefix is not empty if a value has the object's key, so that its members stand beside
   *     that with dotted keys
   */
  private record Holder(ObjectNode object, String pointer, String prefix) {}

  private final ObjectNode document = Trees.object();
  private final Map<String, Merge.Origin> origins = new TreeMap<>();
  private final Map<List<String>, String> pointers = new HashMap<>();
  private final List<String> path = new ArrayList<>();

  /**
   * For each level down to the current one: the object that was written there, if any, and whether
   * it has a value.
   */
  private final List<@Nullable Holder> holders = new ArrayList<>();

  private final List<Boolean> valued = new ArrayList<>();

  Nesting(Merge.Branch root) {
    holders.add(new Holder(document, "", ""));
    valued.add(false);
    root.children.forEach(this::place);
  }

  Merge.Result result() {
    return new Merge.Result(document, origins);
  }

  /** Of the value at this path, if there is one. */
  @Nullable String pointerOf(List<String> wanted) {
    return pointers.get(wanted);
  }

  private void place(String step, Merge.Branch branch) {
    path.add(step);
    Merge.Leaf leaf = branch.shown();
    if (leaf != null) {
      Holder key = leaf.span() == Setting.FREE ? freeKey() : keyOf(leaf.span());
      String pointer = key.pointer() + Trees.step(key.prefix());
      key.object().set(key.prefix(), leaf.value());
      origins.put(pointer, leaf.origin());
      pointers.put(List.copyOf(path), pointer);
    }
    holders.add(branch.objectSpan == 0 ? null : inside(keyOf(branch.objectSpan), leaf != null));
    valued.add(leaf != null);
    branch.children.forEach(this::place);
    valued.remove(path.size());
    holders.remove(path.size());
    path.remove(path.size() - 1);
  }

  /** The object and, as the prefix, the whole key of what was written with so many steps. */
  private Holder keyOf(int span) {
    int start = path.size() - span;
    return extended(
        requireNonNull(holders.get(start)), String.join(".", path.subList(start, path.size())));
  }

  private Holder freeKey() {
    int level = path.size() - 1;
    while (holders.get(level) == null) {
      level--;
    }
    Holder holder = requireNonNull(holders.get(level));
    for (; level < path.size() - 1; level++) {
      holder =
          inside(
              extended(holder, path.get(level)),
              valued.get(level + 1) || !holder.prefix().isEmpty());
    }
    return extended(holder, path.get(level));
  }

  private static Holder extended(Holder holder, String key) {
    return new Holder(holder.object(), holder.pointer(), holder.prefix() + key);
  }

  private static Holder inside(Holder key, boolean taken) {
    if (taken) {
      return extended(key, ".");
    }
    if (!key.object().has(key.prefix())) {
      key.object().set(key.prefix(), Trees.object());
    }
    return new Holder(
        (ObjectNode) key.object().get(key.prefix()), key.pointer() + Trees.step(key.prefix()), "");
  }
}
