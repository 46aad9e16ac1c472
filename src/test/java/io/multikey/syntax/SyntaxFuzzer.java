package io.multikey.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.nio.ByteBuffer;
import java.util.function.Function;

/** A target for Jazzer; docs/development.md says how to run it. */
public final class SyntaxFuzzer {
  private SyntaxFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    check(new String(input, UTF_8));
    check(ByteBuffer.wrap(input).asCharBuffer().toString());
  }

  /** Each parser refuses the text, or gives something that prints and parses back the same. */
  static void check(String text) {
    check(text, AddressSyntax::parse, AddressSyntax::print);
    check(text, AddressSyntax::parseLeniently, AddressSyntax::print);
    check(text, FreeText::parse, FreeText::print);
    check(text, typed -> FreeText.parse(typed, FreeText.Split.ANY), FreeText::print);
    check(text, QueryParser::parse, QueryPrinter::print);
    check(text, PercentEncoding::decode, PercentEncoding::encode);
  }

  private static <T> void check(
      String text, Function<String, T> parse, Function<? super T, String> print) {
    T parsed;
    try {
      parsed = parse.apply(text);
    } catch (Refusal e) {
      if (e.code().status() != 400) {
        throw e;
      }
      return;
    }
    if (!parse.apply(print.apply(parsed)).equals(parsed)) {
      throw new AssertionError(
          Text.quote(text) + " changes when printed as " + Text.quote(print.apply(parsed)));
    }
  }
}
