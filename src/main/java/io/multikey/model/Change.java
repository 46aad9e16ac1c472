package io.multikey.model;

/** One step in a section's history. Values are not part of it. */
public sealed interface Change {
  /** An item was created or changed. */
  record Put(Item item) implements Change {}

  /** An item was deleted. */
  record Delete(long id, Key key) implements Change {}

  /** A pin or link was added, or the settings were replaced. */
  record Declare(Declaration declaration) implements Change {}

  /** A pin or link was removed. */
  record Retract(Declaration declaration) implements Change {}

  /** The section was dropped with all that it held. */
  record Drop() implements Change {}
}
