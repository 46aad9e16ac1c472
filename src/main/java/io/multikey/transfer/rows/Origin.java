package io.multikey.transfer.rows;

import org.jspecify.annotations.Nullable;

/**
 * Where rows come from, as far as that bears on their cells.
 *
 * @param program null to recognise it by the columns
 * @param pointer to the rows in a JSON file; null in any other, and for rows that only follow each
 *     other
 */
public record Origin(Cells cells, @Nullable Program program, @Nullable String pointer) {
  /** How far to trust the blanks and line ends in a cell. */
  public enum Cells {
    /** Not at all: they depend on who saved the file. */
    TIDIED,
    /** In a value only, where someone has put them between quotes. */
    QUOTED,
    EXACT,
    /** Written by an export, whose tags are never a list in brackets. */
    OWN
  }
}
