package io.multikey.transfer.read;

import io.multikey.transfer.rows.Choices;
import io.multikey.transfer.rows.DerivedKeys;
import io.multikey.transfer.rows.Findings;
import io.multikey.transfer.rows.Origin;
import io.multikey.transfer.rows.Program;
import io.multikey.transfer.rows.RowSink;
import io.multikey.transfer.rows.Table;
import java.io.IOException;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One import's way through its files, and what the readers of all syntaxes share in it. */
public final class Reading {
  /** A parser holds a row as characters, as text and as a tree, and then comes the value. */
  private static final int BYTES_PER_CHARACTER = 6;

  final Choices choices;
  final RowSink sink;
  final Findings findings;

  /** Whether only the start is read, and to show what there is. */
  final boolean preview;

  private final long maxRowLength;
  private final LongConsumer memory;
  private final DerivedKeys keys;
  private long longestRow;
  private long rows;
  private @Nullable String damage;

  /**
   * @param maxRowLength bounds the memory for one row, in characters
   * @param memory is asked for each further amount, and may refuse it
   */
  public Reading(
      Choices choices, boolean preview, RowSink sink, long maxRowLength, LongConsumer memory) {
    this.choices = choices;
    this.preview = preview;
    this.sink = sink;
    this.findings = sink.findings();
    this.maxRowLength = maxRowLength;
    this.memory = memory;
    this.keys = new DerivedKeys(choices, memory);
  }

  /** The memory for the longest row so far stays reserved, since a parser keeps its buffers. */
  RowLimit open(TextFile file) throws IOException {
    damage = file.damage();
    return new RowLimit(
        file.open(),
        maxRowLength,
        length -> {
          if (length > longestRow) {
            memory.accept(BYTES_PER_CHARACTER * (length - longestRow));
            longestRow = length;
          }
        });
  }

  void reserve(long bytes) {
    memory.accept(bytes);
  }

  long rows() {
    return rows;
  }

  RowSink.Place nextRow(long line) {
    return new RowSink.Place(++rows, line);
  }

  Table table(Origin origin) {
    return new Table(origin, choices, keys, sink, this::checkDamage);
  }

  private void checkDamage(Program program) {
    if (damage != null && !choices.replaceDamaged() && !program.has(Program.Quirk.DAMAGED_BYTES)) {
      throw Upload.unreadable(
          damage + ". Mend it, or import with replaceDamaged=true, which puts U+FFFD in its place");
    }
    if (damage != null) {
      findings.note(damage + ". Each such byte became U+FFFD");
    }
  }
}
