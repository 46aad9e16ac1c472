package io.multikey.model;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a section says of its dimensions.
 *
 * @param orders by the dimension's name
 * @param precedence from the weakest to the strongest, for ordering layers
 */
public record Dimensions(Map<String, ValueOrder> orders, List<String> precedence) {
  public static final Dimensions NONE = new Dimensions(Map.of(), List.of());

  public Dimensions {
    Limits.check("'dimensions'", orders.size(), "entries", Limits.TAGS);
    Limits.check("'precedence'", precedence.size(), "entries", Limits.TAGS);
    Map<String, ValueOrder> named = new TreeMap<>();
    orders.forEach((name, order) -> named.put(checked(name), order));
    List<String> listed = precedence.stream().map(Dimensions::checked).toList();
    if (named.size() < orders.size() || Set.copyOf(listed).size() < listed.size()) {
      throw Refusal.badRequest("'dimensions' and 'precedence' may each name a dimension only once");
    }
    orders = Collections.unmodifiableMap(named);
    precedence = listed;
  }

  /** The name as tags have it. Refuses what cannot stand before the '=' of a tag. */
  public static String checked(String name) {
    if (name.contains("=")) {
      throw Refusal.badRequest(
          "A dimension's name has no '=', as in 'version'; not " + Text.quote(name));
    }
    if (Text.filled(name) == null) {
      throw Refusal.badRequest("A dimension's name is empty");
    }
    return new Tag(name).name();
  }

  Dimensions map(UnaryOperator<String> change) {
    Map<String, ValueOrder> changed = new HashMap<>();
    orders.forEach((name, order) -> changed.put(change.apply(name), order));
    return new Dimensions(changed, precedence.stream().map(change).toList());
  }

  /** Why the tag's value does not fit its declared order, or null if it does. */
  @Nullable String objection(Tag tag) {
    String prefix = orders.isEmpty() ? null : tag.dimension();
    ValueOrder order = prefix == null ? null : orders.get(prefix.substring(0, prefix.length() - 1));
    return prefix == null || order == null || order.fits(tag.name().substring(prefix.length()))
        ? null
        : "the value of the tag " + Text.quote(tag.name()) + " must be " + order.takes();
  }
}
