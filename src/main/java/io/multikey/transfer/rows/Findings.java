package io.multikey.transfer.rows;

import io.multikey.model.Text;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * All that an import has to say about a file, beside its rows. It is bounded, and says so where it
 * leaves something out.
 */
public final class Findings {
  private static final int LISTED = 1000;
  private static final int OF_A_KIND = 20;

  /** What became of a column. */
  @Schema(name = "ImportColumn")
  public record Use(
      String name,
      @Schema(
              description = "A role as `columns` takes it, or several between commas.",
              example = "tags")
          String becomes,
      @Schema(description = "For tags in text, what they were cut at.", example = "commas")
          @Nullable String separator) {}

  private final Map<String, Use> columns = new LinkedHashMap<>();
  private final Set<String> ignored = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final Map<String, Long> kinds = new LinkedHashMap<>();
  private long unlisted;
  private @Nullable String charset;
  private @Nullable String program;

  public void note(String note) {
    if (notes.size() < LISTED) {
      notes.add(note);
    } else if (!notes.contains(note)) {
      unlisted++;
    }
  }

  /** One of possibly many. The kind completes "Left out: 7 more notes on". */
  public void note(String kind, Supplier<String> note) {
    if (kinds.merge(kind, 1L, Long::sum) <= OF_A_KIND) {
      note(note.get());
    }
  }

  public void charset(Charset used) {
    charset = used.name();
  }

  public @Nullable String charset() {
    return charset;
  }

  public @Nullable String program() {
    return program;
  }

  public List<Use> columns() {
    return List.copyOf(columns.values());
  }

  /** Those of which any cell went nowhere. */
  public List<String> ignored() {
    return List.copyOf(ignored);
  }

  public List<String> notes() {
    List<String> all = new ArrayList<>(notes);
    kinds.forEach(
        (kind, count) -> {
          if (count > OF_A_KIND) {
            all.add("Left out: " + (count - OF_A_KIND) + " more notes on " + kind);
          }
        });
    if (unlisted > 0) {
      all.add("Left out: " + unlisted + " more notes");
    }
    return all;
  }

  void recognise(Program known) {
    program = Text.filled(known.name());
  }

  void use(Use use) {
    if (columns.size() < LISTED) {
      columns.putIfAbsent(use.name(), use);
    }
  }

  void ignore(String column) {
    if (ignored.size() < LISTED) {
      ignored.add(column);
    } else if (!ignored.contains(column)) {
      note("More than " + LISTED + " columns were ignored");
    }
  }
}
