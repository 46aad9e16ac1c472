package io.multikey.catalog.view;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.graph.Multimap;
import io.multikey.model.Declaration.Pin;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;
import org.pcollections.TreePMap;

/** A section's pins, filed so that a write meets only those that it could affect. Immutable. */
public final class PinSet {
  static final PinSet EMPTY = new PinSet(TreePMap.empty(), HashTreePMap.empty(), new Multimap<>());

  private final TreePMap<Long, Pin> byId;
  private final PMap<Set<Tag>, Pin> byAddress;

  /** Each pin under one tag of its address: the one that had the fewest pins, so none has many. */
  private final Multimap<Tag, Long> byTag;

  private PinSet(
      TreePMap<Long, Pin> byId, PMap<Set<Tag>, Pin> byAddress, Multimap<Tag, Long> byTag) {
    this.byId = byId;
    this.byAddress = byAddress;
    this.byTag = byTag;
  }

  /** Oldest first. */
  public Collection<Pin> all() {
    return byId.values();
  }

  /** The pin on these tags, in whatever order. */
  public @Nullable Pin at(TagList address) {
    return byAddress.get(Set.copyOf(address));
  }

  /** The pins whose address matches an item that carries these tags. */
  List<Pin> matching(Set<Tag> carried) {
    return carried.stream()
        .flatMap(tag -> byTag.get(tag).stream())
        .map(id -> requireNonNull(byId.get(id)))
        .filter(pin -> carried.containsAll(pin.address()))
        .toList();
  }

  PinSet with(Pin pin, boolean present) {
    Set<Tag> address = Set.copyOf(pin.address());
    Multimap<Tag, Long> filed = byTag;
    for (Tag tag : present ? List.of(leastFiled(pin)) : pin.address()) {
      filed = filed.with(tag, pin.id(), present);
    }
    return new PinSet(
        present ? byId.plus(pin.id(), pin) : byId.minus(pin.id()),
        present ? byAddress.plus(address, pin) : byAddress.minus(address),
        filed);
  }

  private Tag leastFiled(Pin pin) {
    return Collections.min(pin.address(), Comparator.comparingInt(tag -> byTag.get(tag).size()));
  }
}
