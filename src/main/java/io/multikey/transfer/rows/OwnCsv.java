package io.multikey.transfer.rows;

import java.util.List;
import java.util.regex.Pattern;

/**
 * The CSV that an export writes. A spreadsheet would run a cell that starts like a formula, so such
 * a cell gets an apostrophe in front. An import takes it off again, only in files that have these
 * columns.
 */
public final class OwnCsv {
  public static final List<String> COLUMNS =
      List.of(
          "key",
          "tags",
          "name",
          "description",
          "type",
          "contentType",
          "value",
          "valueBase64",
          "createdAt",
          "updatedAt",
          "contentEncoding",
          "sha256",
          "expiresAt");

  /** The first release wrote only so many of them. */
  private static final int FIRST_COLUMNS = 10;

  /** Text that has apostrophes in front already gets one more, which keeps the step reversible. */
  private static final Pattern FORMULA =
      Pattern.compile("'*+(?:[\\t\\r\\n]|\\s*+[-=+@\\uFF1D\\uFF0B\\uFF0D\\uFF20])");

  private OwnCsv() {}

  public static boolean isOwn(List<String> header) {
    return header.containsAll(COLUMNS.subList(0, FIRST_COLUMNS));
  }

  public static String guard(String cell) {
    return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
  }

  public static String unguard(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
