package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.history.Shown;
import io.multikey.model.Item;
import io.multikey.model.Sha256;
import io.multikey.syntax.FreeText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How two states of an item differ.
 *
 * @param lines of the value, if it is text
 */
public record Comparison(List<Field> fields, List<TextDiff.Line> lines) {
  private static final int SHOWN_CHARS = 500;

  /** A side that has no such field is empty. */
  public record Field(String label, String before, String after) {}

  /** A side is null where there is no item. */
  static Comparison of(@Nullable Shown before, @Nullable Shown after) {
    List<Field> fields = new ArrayList<>();
    BiConsumer<String, Function<Item, @Nullable String>> compare =
        (label, field) -> {
          String old = before == null ? "" : requireNonNullElse(field.apply(before.item()), "");
          String fresh = after == null ? "" : requireNonNullElse(field.apply(after.item()), "");
          if (!old.equals(fresh)) {
            fields.add(
                new Field(label, Wording.cut(old, SHOWN_CHARS), Wording.cut(fresh, SHOWN_CHARS)));
          }
        };
    compare.accept("Tags", item -> FreeText.print(item.tags()));
    compare.accept("Type", item -> item.details().type());
    compare.accept(
        "Expires", item -> item.expiresAt() == null ? null : Moment.of(item.expiresAt()).text());
    if (Stream.of(before, after).anyMatch(side -> side != null && side.item().isErased())) {
      compare.accept("Value", item -> item.isErased() ? "erased" : Wording.size(item.size()));
      return new Comparison(fields, List.of());
    }
    compare.accept("Name", item -> item.details().name());
    compare.accept("Description", item -> item.details().description());
    String old = textOf(before);
    String fresh = textOf(after);
    List<TextDiff.Line> lines =
        old == null || fresh == null || !TextDiff.takes(old) || !TextDiff.takes(fresh)
            ? List.of()
            : TextDiff.between(old, fresh);
    if (lines.isEmpty() || (before != null && after != null)) {
      compare.accept("Content type", item -> item.contentType().text());
    }
    if (lines.isEmpty()) {
      compare.accept("Value", Comparison::summary);
    }
    return new Comparison(fields, lines);
  }

  public boolean same() {
    return fields.isEmpty() && lines.isEmpty();
  }

  private static @Nullable String textOf(@Nullable Shown state) {
    return state == null
        ? ""
        : state.entry() == null ? null : Preview.textOf(state.item(), state::entry);
  }

  private static String summary(Item item) {
    Sha256 hash = item.value().sha256();
    return Wording.size(item.size())
        + (hash == null ? "" : ", SHA-256 " + Wording.cut(hash.toString(), 12));
  }
}
