package io.multikey.model;

import java.util.function.Function;

/** What a section holds beside items. Ids come from the same counter as those of items. */
public sealed interface Declaration {
  long id();

  /** Has a case for each kind, so that a new kind does not compile until every caller has one. */
  <R> R match(
      Function<Configuration, R> configuration, Function<Pin, R> pin, Function<Link, R> link);

  /** The section's settings. There is at most one of these, with id 0. */
  record Configuration(Settings settings) implements Declaration {
    @Override
    public long id() {
      return 0;
    }

    @Override
    public <R> R match(
        Function<Configuration, R> configuration, Function<Pin, R> pin, Function<Link, R> link) {
      return configuration.apply(this);
    }
  }

  /**
   * An address that must keep giving one item.
   *
   * @param sole whether that item must also stay the only match, as /v1 needs
   */
  record Pin(long id, TagList address, Key key, boolean sole) implements Declaration {
    @Override
    public <R> R match(
        Function<Configuration, R> configuration, Function<Pin, R> pin, Function<Link, R> link) {
      return pin.apply(this);
    }
  }

  /** A statement about a tag. */
  record Link(long id, Statement statement) implements Declaration {
    @Override
    public <R> R match(
        Function<Configuration, R> configuration, Function<Pin, R> pin, Function<Link, R> link) {
      return link.apply(this);
    }
  }
}
