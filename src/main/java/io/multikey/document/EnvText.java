package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a .env file, in which nothing is expanded, and writes one that a shell can source. */
final class EnvText {
  private static final Pattern SKIPPED = Pattern.compile("(?:\\s++|#[^\\n]*+)*+");
  private static final Pattern NAME =
      Pattern.compile("(?:export[ \\t]++)?([A-Za-z_][A-Za-z0-9_.-]*+)[ \\t]*+=");
  private static final Pattern BARE_EXPORT =
      Pattern.compile("export(?:[ \\t]++\\w++)++[ \\t]*+(?:\\n|\\z)");
  private static final Pattern COMMENT = Pattern.compile("[ \\t]#");

  /**
   * Shells evaluate what is put into these, as arithmetic or as a prompt, so quotes do not make it
   * safe.
   */
  private static final Pattern EVALUATED =
      Pattern.compile(
          "OPTIND|S?RANDOM|SECONDS|LINENO|HISTCMD|BASHPID|BASH_SUBSHELL|MAILCHECK|MAILPATH|PS[0-4]|(BASH_)?ENV");

  private final String text;
  private int position;

  private EnvText(String text) {
    this.text = text;
  }

  static void read(String text, Parts parts) {
    EnvText file = new EnvText(text);
    Map<String, JsonNode> values = new TreeMap<>();
    while (file.take(SKIPPED) != null && file.position < text.length()) {
      Matcher name = file.take(NAME);
      if (name != null) {
        values.put(name.group(1), TextNode.valueOf(file.value()));
      } else if (file.take(BARE_EXPORT) == null) {
        throw Faults.at(text, file.position, "a line must be NAME=VALUE or a comment");
      }
    }
    parts.addNames(values);
  }

  static void write(JsonNode root, Output out) {
    FlatNames.of(
            root,
            "env",
            (name, key) -> name.isEmpty() ? key : name + "_" + key,
            (name, index) -> name + "_" + index,
            EnvText::variable)
        .forEach(
            (name, value) -> {
              boolean runs =
                  name.equals("PROMPT_COMMAND")
                      || (EVALUATED.matcher(name).matches()
                          && !value.matches(name.endsWith("ENV") ? "[^$`]*" : "[0-9]*"));
              if (runs || value.indexOf('\0') >= 0) {
                throw new Refusal(
                    ErrorCode.NOT_MERGEABLE,
                    "The format env cannot carry the value of "
                        + Text.quote(name)
                        + (runs ? ", which a shell would evaluate" : ", which has a NUL")
                        + ". Change that setting, or ask for format=json");
              }
              out.write(name + "='" + value.replace("'", "'\\''") + "'\n");
            });
  }

  private static String variable(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9]", "_").toUpperCase(Locale.ROOT);
    return plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "_" + plain : plain;
  }

  private @Nullable Matcher take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    position = matcher.end();
    return matcher;
  }

  /** Without a quote at its start, it is the rest of the line up to a comment. */
  private String value() {
    int end = text.indexOf('\n', position);
    String line = text.substring(position, end < 0 ? text.length() : end);
    String rest = line.stripLeading();
    if (!rest.startsWith("'") && !rest.startsWith("\"")) {
      position += line.length();
      return COMMENT.split(line, 2)[0].strip();
    }
    position += line.length() - rest.length();
    StringBuilder value = new StringBuilder();
    while (position < text.length() && !Character.isWhitespace(text.charAt(position))) {
      char c = text.charAt(position++);
      if (c == '\'' || c == '"') {
        quoted(c, value);
      } else {
        value.append(c == '\\' && position < text.length() ? text.charAt(position++) : c);
      }
    }
    return value.toString();
  }

  private void quoted(char quote, StringBuilder value) {
    int open = position - 1;
    while (position < text.length()) {
      char c = text.charAt(position++);
      if (c == quote) {
        return;
      }
      int escape =
          quote == '"' && c == '\\' && position < text.length()
              ? "nrt\"\\$`".indexOf(text.charAt(position))
              : -1;
      value.append(escape < 0 ? c : "\n\r\t\"\\$`".charAt(escape));
      position += escape < 0 ? 0 : 1;
    }
    throw Faults.at(text, open, "a quote is never closed");
  }
}
