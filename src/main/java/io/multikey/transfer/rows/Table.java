package io.multikey.transfer.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the cells of one file, and passes on rows. It holds the first back until it has seen enough
 * to tell the program, the separators and the order of dates.
 */
public final class Table {
  public static final String ADVICE =
      "Name a column key, id, url, tags, value, name, title or description, or say what yours are,"
          + " as in columns=Book:key,Shelves:tags";

  /** Of the sample. */
  public static final long MEMORY = 4 << 20;

  private static final int BYTES_PER_CELL = 80;

  private record Raw(RowSink.Place place, List<String> headers, List<JsonNode> cells) {}

  private final Origin origin;
  private final Choices choices;
  private final DerivedKeys keys;
  private final RowSink sink;
  private final Consumer<Program> recognised;
  private final List<Raw> held = new ArrayList<>();
  private final Map<String, List<JsonNode>> sample = new LinkedHashMap<>();
  private final Map<List<String>, Layout> layouts = new HashMap<>();
  private long weight;
  private @Nullable Columns columns;
  private @Nullable Layout latest;

  /** The program is announced before any row goes on, and what is thrown then stops the import. */
  public Table(
      Origin origin,
      Choices choices,
      DerivedKeys keys,
      RowSink sink,
      Consumer<Program> recognised) {
    this.origin = origin;
    this.choices = choices;
    this.keys = keys;
    this.sink = sink;
    this.recognised = recognised;
  }

  /** Says what columns there are, even if no row follows. */
  public void expect(List<String> headers) {
    headers.forEach(header -> sample.computeIfAbsent(header, unused -> new ArrayList<>()));
  }

  /** The cells are in the order of the headers, and may be fewer. */
  public void add(RowSink.Place place, List<String> headers, List<JsonNode> cells) {
    if (columns != null) {
      layoutOf(headers, columns).read(place, cells, sink);
      return;
    }
    held.add(new Raw(place, headers, cells));
    for (int i = 0; i < cells.size(); i++) {
      JsonNode cell = cells.get(i);
      List<JsonNode> ofColumn = sample.computeIfAbsent(headers.get(i), unused -> new ArrayList<>());
      if (!cell.isNull() && !"".equals(cell.textValue())) {
        ofColumn.add(cell);
      }
      weight +=
          BYTES_PER_CELL
              + (cell.isContainerNode()
                  ? BYTES_PER_CELL / 4L * cell.toString().length()
                  : 2L * cell.asText().length());
    }
    weight += BYTES_PER_CELL;
    if (weight > MEMORY) {
      finish();
    }
  }

  /** Passes on what is held back. */
  public void finish() {
    if (columns != null) {
      return;
    }
    Program program =
        origin.program() != null
            ? origin.program()
            : KnownPrograms.ofRows(sample.keySet(), origin.pointer()).orElse(Program.UNKNOWN);
    recognised.accept(program);
    sink.findings().recognise(program);
    keys.beginFile(origin);
    Columns chosen =
        new Columns(new Column.Setting(program, origin, choices, sink.findings()), sample);
    columns = chosen;
    if (held.isEmpty()) {
      chosen.of(List.copyOf(sample.keySet()));
    }
    held.forEach(raw -> add(raw.place(), raw.headers(), raw.cells()));
    held.clear();
    List<Findings.Use> uses = sink.findings().columns();
    if (uses.stream().anyMatch(use -> use.becomes().equals(Role.IGNORE.word()))
        && uses.stream().noneMatch(use -> use.becomes().matches(".*(key|url|name|value).*"))) {
      sink.findings().note("No column gives the items a key, a name or a value. " + ADVICE);
    }
  }

  private Layout layoutOf(List<String> headers, Columns chosen) {
    if (latest == null || !latest.headers().equals(headers)) {
      if (layouts.size() > 64) {
        layouts.clear();
      }
      latest = layouts.computeIfAbsent(headers, unused -> new Layout(headers, chosen, keys));
    }
    return latest;
  }
}
