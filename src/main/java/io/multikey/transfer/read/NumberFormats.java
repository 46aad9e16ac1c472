package io.multikey.transfer.read;

import io.multikey.model.Text;
import io.multikey.transfer.rows.Dates;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a cell's number into text. Only its style tells a date from a number, and 007 from 7. */
final class NumberFormats {
  /** Excel's own limit is a little lower. */
  private static final int MOST = 1 << 16;

  /** A spreadsheet keeps so many digits, and writes more. */
  private static final MathContext DIGITS = new MathContext(15);

  private static final int LAST_DAY = 2_958_465;
  private static final int DAYS_TO_1904 = 1462;
  private static final Pattern NUMBER =
      Pattern.compile("-?[0-9]{1,40}(\\.[0-9]{1,40})?([eE][-+]?[0-9]{1,3})?");

  /**
   * Text in quotes, escaped characters, and colours or locales in brackets. A count of hours in
   * brackets stays.
   */
  private static final Pattern DECORATION =
      Pattern.compile("(?i)\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]++])[^\\]]*+]");

  private enum Kind {
    NUMBER,
    DATE,
    TIME
  }

  /** The digits are the least before the point, and after it. */
  private record Style(Kind kind, int whole, int decimals) {}

  private static final Style GENERAL = new Style(Kind.NUMBER, 1, 0);

  private final List<Style> styles = new ArrayList<>();
  private final boolean from1904;

  NumberFormats(Archive.@Nullable Contents part, boolean from1904) throws IOException {
    this.from1904 = from1904;
    if (part == null) {
      return;
    }
    Map<String, Style> custom = new HashMap<>();
    try (Xml xml = new Xml(part)) {
      String list = "";
      for (String name = xml.nextWithin(0);
          name != null && styles.size() + custom.size() < MOST;
          name = xml.nextWithin(0)) {
        list = xml.depth() == 2 ? name : list;
        String id = xml.attribute("numFmtId");
        if (list.equals("numFmts") && name.equals("numFmt") && id.length() < 10) {
          custom.put(id, styleOf(xml.attribute("formatCode")));
        } else if (list.equals("cellXfs") && name.equals("xf")) {
          styles.add(custom.getOrDefault(id, styleOf(builtIn(id))));
        }
      }
    }
  }

  /** A date comes out as in ISO 8601. A number is never rounded to its format. */
  String text(String stored, String style) {
    if (!NUMBER.matcher(stored).matches()) {
      return stored;
    }
    int index = style.matches("[0-9]{1,6}") ? Integer.parseInt(style) : 0;
    Style shown = index < styles.size() ? styles.get(index) : GENERAL;
    BigDecimal number = new BigDecimal(stored);
    if (shown.kind() != Kind.NUMBER && number.signum() >= 0 && number.doubleValue() < LAST_DAY) {
      return time(number.doubleValue(), shown.kind());
    }
    number = (number.scale() > 0 ? number.round(DIGITS) : number).stripTrailingZeros();
    String text = number.abs().setScale(Math.max(number.scale(), shown.decimals())).toPlainString();
    return (number.signum() < 0 ? "-" : "")
        + "0".repeat(Math.max(0, shown.whole() - (text + ".").indexOf('.')))
        + text;
  }

  private String time(double days, Kind kind) {
    // Days before March 1900 are one off, since spreadsheets take that year for a leap year.
    LocalDateTime time =
        Dates.SERIAL_EPOCH
            .atStartOfDay()
            .plusDays(from1904 ? DAYS_TO_1904 : days < 60 ? 1 : 0)
            .plusSeconds(Math.round(days * 86_400));
    if (kind == Kind.TIME && days < 1) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return (time.toLocalTime().toSecondOfDay() == 0
            ? DateTimeFormatter.ISO_LOCAL_DATE
            : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
        .format(time);
  }

  /** As far as it matters here. Those from 27 on are East Asian dates. */
  private static String builtIn(String id) {
    return id.matches("1[4-7]|22|2[7-9]|3[0146]|5[0-8]")
        ? "d"
        : id.matches("1[89]|2[01]|3[235]|4[57]") ? "h" : id.equals("2") ? "0.00" : "";
  }

  private static Style styleOf(String code) {
    String bare =
        Text.lower(DECORATION.matcher(code.length() > 256 ? "" : code).replaceAll(""))
            .replaceFirst("(?s);.*", "");
    if (bare.matches("0+(\\.0+)?")) {
      int point = (bare + ".").indexOf('.');
      return new Style(Kind.NUMBER, point, Math.max(0, bare.length() - point - 1));
    }
    if (bare.contains("[") || bare.contains("general")) {
      return GENERAL;
    }
    return bare.matches("(?s).*(d|y|mmm).*")
        ? new Style(Kind.DATE, 1, 0)
        : bare.matches("(?s).*[hs].*") ? new Style(Kind.TIME, 1, 0) : GENERAL;
  }
}
