package io.multikey.syntax;

import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * The search language.
 *
 * <pre>
 * query  = all { "OR" all }
 * all    = factor { [ "AND" | "," ] factor }
 * factor = ( "NOT" | "-" ) factor | "(" query ")" | term
 * term   = word | word "*" | word ( "&lt;" | "&lt;=" | "&gt;" | "&gt;=" ) word
 * </pre>
 */
public final class QueryParser {
  private final String text;
  private int position;
  private int terms;

  private QueryParser(String text) {
    this.text = text;
  }

  /** Blank text matches everything. */
  public static Query parse(String text) {
    QueryParser parser = new QueryParser(text);
    if (parser.atEnd()) {
      return Query.all();
    }
    Query query = parser.anyOf(0);
    if (!parser.atEnd()) {
      throw parser.error("A ')' closes nothing");
    }
    return query;
  }

  /** Whether an unquoted word stops before this character. */
  static boolean endsWord(int c) {
    return "(),\"<>".indexOf(c) >= 0 || Text.isBlank((char) c);
  }

  static boolean isKeyword(String word) {
    return word.equals("AND") || word.equals("OR") || word.equals("NOT");
  }

  private Query anyOf(int depth) {
    List<Query> parts = new ArrayList<>();
    do {
      parts.add(allOf(depth));
    } while (takeKeyword("OR"));
    return Query.or(parts);
  }

  private Query allOf(int depth) {
    List<Query> parts = new ArrayList<>();
    do {
      parts.add(factor(depth));
    } while (takeSymbol(",") || takeKeyword("AND") || !(atEnd() || at(")") || atKeyword("OR")));
    return Query.and(parts);
  }

  private Query factor(int depth) {
    Limits.check("The query", depth, "levels of nesting", Limits.QUERY_NESTING);
    if (takeKeyword("NOT")) {
      return new Query.Not(factor(depth + 1));
    }
    if (takeSymbol("-")) {
      if (Quotes.skipBlanks(text, position) > position) {
        throw error("A tag must follow '-' directly");
      }
      return new Query.Not(factor(depth + 1));
    }
    if (takeSymbol("(")) {
      int open = position - 1;
      Query inner = anyOf(depth + 1);
      if (!takeSymbol(")")) {
        throw Quotes.error(text, open, "A '(' is never closed");
      }
      return inner;
    }
    if (atKeyword("AND") || atKeyword("OR")) {
      throw error("A tag is missing before the operator");
    }
    Limits.check("The query", ++terms, "tags", Limits.TAGS);
    Query term = term();
    if (position < text.length()
        && !at("(")
        && !at(")")
        && !at(",")
        && !Text.isBlank(text.charAt(position))) {
      throw error(
          "Put the whole tag in double quotes, with \"\" for a quote; unexpected character");
    }
    return term;
  }

  private Query term() {
    boolean quoted = at("\"");
    String word = word();
    int end = position;
    for (Query.Operator operator : Query.Operator.values()) {
      if (takeSymbol(operator.symbol())) {
        position = Quotes.skipBlanks(text, position);
        return new Query.Comparison(word, operator, word());
      }
    }
    position = end;
    if (quoted && at("*")) {
      position++;
      return new Query.Prefix(word);
    }
    if (!quoted && word.endsWith("*")) {
      return new Query.Prefix(word.substring(0, word.length() - 1));
    }
    return Query.tag(new Tag(word));
  }

  private String word() {
    int start = position;
    if (at("\"")) {
      int close = Quotes.closing(text, start);
      if (close < 0) {
        throw error("A quote is never closed");
      }
      position = close + 1;
      return Quotes.between(text, start, close);
    }
    while (position < text.length() && !endsWord(text.charAt(position))) {
      position++;
    }
    if (position == start) {
      throw error("A tag is missing");
    }
    boolean quotedValue = text.charAt(position - 1) == '=' && at("\"");
    String word = text.substring(start, position);
    if (quotedValue) {
      throw Quotes.error(text, start, "Quote the whole tag, as in \"" + word + "two words\",");
    }
    return word;
  }

  private boolean atEnd() {
    position = Quotes.skipBlanks(text, position);
    return position == text.length();
  }

  private boolean at(String symbol) {
    return text.startsWith(symbol, position);
  }

  private boolean takeSymbol(String symbol) {
    boolean found = !atEnd() && at(symbol);
    position += found ? symbol.length() : 0;
    return found;
  }

  private boolean atKeyword(String keyword) {
    if (atEnd() || !at(keyword)) {
      return false;
    }
    int end = position + keyword.length();
    return end == text.length() || endsWord(text.charAt(end));
  }

  private boolean takeKeyword(String keyword) {
    return atKeyword(keyword) && takeSymbol(keyword);
  }

  private Refusal error(String cause) {
    return Quotes.error(text, position, cause);
  }
}
