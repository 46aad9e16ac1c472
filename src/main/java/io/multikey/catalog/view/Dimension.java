package io.multikey.catalog.view;

import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import io.multikey.model.ValueOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One dimension of a section, under its rules: an item also has the values that it carries by alias
 * or implication.
 *
 * @param prefix its name and the '='
 * @param own the order that it has by declaration or by its name
 */
public record Dimension(String prefix, @Nullable ValueOrder own) {
  public static final String USUAL = "version";

  public static Dimension named(Rules rules, String typed) {
    return new Dimension(rules.settings().fold(typed) + "=", rules.settings().orderOf(typed));
  }

  /** The names of those on the most items, among the first thousand that the index comes upon. */
  public static List<String> mostUsed(IndexView view, int limit) {
    Map<String, Long> uses = new HashMap<>();
    view.index()
        .countTags(
            Query.all(),
            "",
            (tag, count) -> {
              String prefix = tag.dimension();
              if (prefix != null && (uses.size() < Limits.PAGE || uses.containsKey(prefix))) {
                uses.merge(prefix, count, Long::sum);
              }
            });
    return uses.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry::getKey))
        .map(each -> each.getKey().substring(0, each.getKey().length() - 1))
        // No request can name these.
        .filter(name -> name.equals(Text.trim(name)) && !name.matches("\\.{0,2}"))
        .limit(limit)
        .toList();
  }

  public String name() {
    return prefix.substring(0, prefix.length() - 1);
  }

  public String valueOf(Tag tag) {
    return tag.name().substring(prefix.length());
  }

  public boolean has(Tag tag) {
    return tag.name().startsWith(prefix);
  }

  /** Whether only stored tags give an item a value. */
  public boolean isPlain(Rules rules) {
    return rules.inference().isEmpty() || rules.inference().derivable(prefix).isEmpty();
  }

  /** Hands over each value that a match carries, once and in any order. */
  public void forEachValue(IndexView view, Query within, Consumer<Tag> action) {
    Map<Tag, Set<Tag>> derivable = new HashMap<>();
    view.rules()
        .inference()
        .derivable(prefix)
        .forEach(tag -> derivable.put(tag, view.rules().inference().expand(tag)));
    view.index()
        .countTags(
            within,
            prefix,
            (tag, count) -> {
              if (!derivable.containsKey(tag)) {
                view.deadline().check();
                action.accept(tag);
              }
            });
    if (!derivable.isEmpty()) {
      view.index().countGroups(within, derivable).keySet().forEach(action);
    }
  }

  /** Its own order, or else the one that suits the values of these matches. */
  public ValueOrder orderAmong(
      IndexView view, Query within, Function<ValueOrder.Guess, ValueOrder> choice) {
    if (own != null) {
      return own;
    }
    ValueOrder.Guess guess = new ValueOrder.Guess();
    forEachValue(view, within, tag -> guess.add(valueOf(tag)));
    return choice.apply(guess);
  }
}
