package io.multikey.model;

import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One step in a section's history. Values are not part of it.
 *
 * <p>Code that depends on the kind calls {@link #match} or {@link #handle}, so that a new kind does
 * not compile until all of it has a case.
 */
public sealed interface Change {
  /** A function for each kind. */
  record Cases<R>(
      Function<Put, R> put,
      Function<Delete, R> delete,
      Function<Declare, R> declare,
      Function<Retract, R> retract,
      Function<Drop, R> drop) {}

  <R> R select(Cases<R> cases);

  default <R> R match(
      Function<Put, R> put,
      Function<Delete, R> delete,
      Function<Declare, R> declare,
      Function<Retract, R> retract,
      Function<Drop, R> drop) {
    return select(new Cases<>(put, delete, declare, retract, drop));
  }

  /** As {@link #match}, for cases without a result. */
  default void handle(
      Consumer<Put> put,
      Consumer<Delete> delete,
      Consumer<Declare> declare,
      Consumer<Retract> retract,
      Consumer<Drop> drop) {
    match(run(put), run(delete), run(declare), run(retract), run(drop));
  }

  private static <C extends Change> Function<C, Change> run(Consumer<C> action) {
    return change -> {
      action.accept(change);
      return change;
    };
  }

  /** An item was created or changed. */
  record Put(Item item) implements Change {
    @Override
    public <R> R select(Cases<R> cases) {
      return cases.put().apply(this);
    }
  }

  /** An item was deleted. */
  record Delete(long id, Key key) implements Change {
    @Override
    public <R> R select(Cases<R> cases) {
      return cases.delete().apply(this);
    }
  }

  /** A pin or link was added, or the settings were replaced. */
  record Declare(Declaration declaration) implements Change {
    @Override
    public <R> R select(Cases<R> cases) {
      return cases.declare().apply(this);
    }
  }

  /** A pin or link was removed. */
  record Retract(Declaration declaration) implements Change {
    @Override
    public <R> R select(Cases<R> cases) {
      return cases.retract().apply(this);
    }
  }

  /** The section was dropped with all that it held. */
  record Drop() implements Change {
    @Override
    public <R> R select(Cases<R> cases) {
      return cases.drop().apply(this);
    }
  }
}
