package io.multikey.transfer.rows;

import io.multikey.syntax.FreeText;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a file. Null and empty leave it to the file.
 *
 * @param path a JSON Pointer to the rows
 * @param replaceDamaged whether to go on past bytes that are not in the file's encoding
 */
public record Choices(
    @Nullable String charset,
    boolean replaceDamaged,
    @Nullable String sheet,
    @Nullable String path,
    List<Field> columns,
    FreeText.Split split,
    Dates.@Nullable Order dates) {
  public static final Choices NONE =
      new Choices(null, false, null, null, List.of(), FreeText.Split.AUTO, null);

  /** The fit of one name in {@code columns}. */
  public static final int ASKED_FOR = 1000;

  /**
   * How well these would do as the names of columns; 0 if none means anything. A name that was
   * asked for counts most.
   */
  public int fitOf(Collection<String> names) {
    Set<String> spelt = names.stream().map(Field::spelling).collect(Collectors.toSet());
    return ASKED_FOR * named(columns, spelt)
        + 3 * named(Field.OWN, spelt)
        + named(Field.USUAL, spelt);
  }

  private static int named(List<Field> fields, Set<String> spelt) {
    return (int)
        fields.stream().map(field -> Field.spelling(field.name())).filter(spelt::contains).count();
  }
}
