package io.multikey.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A condition on items. An index answers it literally: aliases and implications are spelt out. */
public sealed interface Query {
  static Query all() {
    return new And(List.of());
  }

  static Query tag(Tag tag) {
    return new AnyOf(Set.of(tag));
  }

  /** All of the parts, with nested conjunctions flattened. */
  static Query and(List<? extends Query> parts) {
    List<Query> flat = new ArrayList<>(parts.size());
    for (Query part : parts) {
      if (part instanceof And and) {
        flat.addAll(and.parts());
      } else {
        flat.add(part);
      }
    }
    return flat.size() == 1 ? flat.get(0) : new And(flat);
  }

  static Query and(Query first, Query second) {
    return and(List.of(first, second));
  }

  static Query or(List<Query> parts) {
    return parts.size() == 1 ? parts.get(0) : new Or(parts);
  }

  /** The conditions that must all hold: the parts of a conjunction, or else this one. */
  default List<Query> conjuncts() {
    return this instanceof And and ? and.parts() : List.of(this);
  }

  /** This query with each condition that is not an And, Or or Not replaced. */
  default Query mapLeaves(UnaryOperator<Query> change) {
    if (this instanceof And and) {
      return and(and.parts().stream().map(part -> part.mapLeaves(change)).toList());
    }
    if (this instanceof Or or) {
      return or(or.parts().stream().map(part -> part.mapLeaves(change)).toList());
    }
    return this instanceof Not not ? new Not(not.part().mapLeaves(change)) : change.apply(this);
  }

  /** Every part holds. */
  record And(List<Query> parts) implements Query {}

  /** At least one part holds. */
  record Or(List<Query> parts) implements Query {}

  /** The part does not hold. */
  record Not(Query part) implements Query {}

  /** The item carries at least one of these tags. */
  record AnyOf(Set<Tag> tags) implements Query {}

  /** The item carries no tag but these. */
  record Within(Set<Tag> tags) implements Query {}

  /** The item carries a tag of a certain form. */
  sealed interface TagPattern extends Query {
    /** What every matching tag starts with. */
    String prefix();

    Predicate<Tag> matcher();
  }

  /** The item carries a tag that starts with this text. */
  record Prefix(String prefix) implements TagPattern {
    public Prefix {
      prefix = Text.compose("The prefix", prefix, Limits.TAG_LENGTH);
      Text.checkLine("The prefix", prefix, Limits.TAG_LENGTH, ErrorCode.INVALID_TAG);
    }

    @Override
    public Predicate<Tag> matcher() {
      return tag -> tag.name().startsWith(prefix);
    }

    /** Text that sorts after every tag with this prefix, and before every later tag. */
    public String end() {
      return prefix + Character.toString(Character.MAX_CODE_POINT).repeat(Limits.TAG_LENGTH + 1);
    }
  }

  /**
   * The item has this dimension with a value on one side of the operand.
   *
   * @param order null if the dimension has none of its own
   */
  record Comparison(String dimension, Operator operator, String operand, @Nullable ValueOrder order)
      implements TagPattern {
    public Comparison {
      dimension = new Prefix(dimension).prefix();
      operand = Text.compose("The operand", operand, Limits.TAG_LENGTH);
      Text.checkLine("The operand", operand, Limits.TAG_LENGTH, ErrorCode.INVALID_TAG);
    }

    public Comparison(String dimension, Operator operator, String operand) {
      this(dimension, operator, operand, null);
    }

    @Override
    public String prefix() {
      return dimension + "=";
    }

    @Override
    public Predicate<Tag> matcher() {
      String prefix = prefix();
      Predicate<String> accepts =
          order == null
              ? ValueOrder.byOperand(operator, operand)
              : order.comparing(operator, operand);
      return tag ->
          tag.name().startsWith(prefix) && accepts.test(tag.name().substring(prefix.length()));
    }
  }

  /** How a {@link Comparison} compares. Longer symbols come first, for parsers that try each. */
  enum Operator {
    AT_MOST("<="),
    AT_LEAST(">="),
    BELOW("<"),
    ABOVE(">");

    private final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }

    boolean accepts(int order) {
      return switch (this) {
        case AT_MOST -> order <= 0;
        case AT_LEAST -> order >= 0;
        case BELOW -> order < 0;
        case ABOVE -> order > 0;
      };
    }
  }

  /** The item is the one with this key. */
  record HasKey(Key key) implements Query {}

  /** The item has this type. */
  record HasType(String type) implements Query {
    public HasType {
      Text.checkProse("The type", type, Limits.TYPE_LENGTH);
    }
  }

  /** The item's {@link ContentType#essence} is this. */
  record HasContentType(String essence) implements Query {}

  /** The item's {@link Details#searchName} contains this text. */
  record NameContains(String text) implements Query {
    public NameContains {
      Text.checkProse("The name", text, Limits.NAME_LENGTH);
      text = Text.searchable(text);
    }
  }

  /** The item was last written from the first to the second of these epoch milliseconds. */
  record Updated(long earliest, long latest) implements Query {}

  /** The item was last written in this revision or before it. */
  record Unchanged(long since) implements Query {}
}
