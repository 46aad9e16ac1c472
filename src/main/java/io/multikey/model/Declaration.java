package io.multikey.model;

/** What a section holds beside items. Ids come from the same counter as those of items. */
public sealed interface Declaration {
  long id();

  /** The section's settings. There is at most one of these, with id 0. */
  record Configuration(Settings settings) implements Declaration {
    @Override
    public long id() {
      return 0;
    }
  }

  /**
   * An address that must keep giving one item.
   *
   * @param sole whether that item must also stay the only match, as /v1 needs
   */
  record Pin(long id, TagList address, Key key, boolean sole) implements Declaration {}

  /** A statement about a tag. */
  record Link(long id, Statement statement) implements Declaration {}
}
