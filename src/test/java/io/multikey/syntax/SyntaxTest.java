package io.multikey.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.testing.Seeds;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SyntaxTest {
  private static final List<String> PIECES =
      List.of(
          "a",
          "b",
          "\"",
          ",",
          ";",
          " ",
          "\u00a0",
          "(",
          ")",
          "-",
          "*",
          "<",
          ">",
          "=",
          "OR",
          "AND",
          "NOT",
          "%",
          "+",
          "/",
          ".",
          "\\",
          "1",
          "\u0301",
          "\u0338",
          "\uD83C\uDF75",
          "\u00e9");

  private static String text(Random random, int pieces) {
    return Stream.generate(() -> Seeds.pick(random, PIECES))
        .limit(random.nextInt(pieces + 1))
        .collect(Collectors.joining());
  }

  private static Tag tag(Random random) {
    String name = Text.trim(text(random, 4));
    return name.matches("\\.{0,2}") ? tag(random) : new Tag(name);
  }

  private static Query query(Random random, int depth) {
    return switch (random.nextInt(depth == 0 ? 3 : 6)) {
      case 0 -> Query.tag(tag(random));
      case 1 -> new Query.Prefix(text(random, 3));
      case 2 ->
          new Query.Comparison(
              text(random, 2),
              Seeds.pick(random, List.of(Query.Operator.values())),
              text(random, 2));
      case 3 -> new Query.Not(query(random, depth - 1));
      case 4 -> Query.and(query(random, depth - 1), query(random, depth - 1));
      default -> Query.or(List.of(query(random, depth - 1), query(random, depth - 1)));
    };
  }

  @Test
  void printedTagsParseBackTheSame() {
    Seeds.each(
        5000,
        random -> {
          TagList tags =
              TagList.copyOf(
                  Stream.generate(() -> tag(random)).limit(1 + random.nextInt(4)).toList());
          assertThat(
                  AddressSyntax.parse(
                      PercentEncoding.decode(PercentEncoding.encode(AddressSyntax.print(tags)))))
              .isEqualTo(tags);
          for (FreeText.Split split :
              List.of(FreeText.Split.AUTO, FreeText.Split.ANY, FreeText.Split.SPACES)) {
            assertThat(FreeText.parse(FreeText.print(tags), split)).isEqualTo(tags);
          }
        });
  }

  @Test
  void aPrintedQueryParsesBackTheSame() {
    Seeds.each(
        5000,
        random -> {
          Query query = query(random, 3);
          assertThat(QueryParser.parse(QueryPrinter.print(query))).isEqualTo(query);
        });
  }

  @Test
  void anyTextIsParsedOrRefused() {
    Seeds.each(20_000, random -> SyntaxFuzzer.check(text(random, 12)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "apple ball # apple|ball",
        "apple, ball cat # apple|ball cat",
        "\"apple, ball\" cat dog # apple, ball|cat|dog",
        "\"apple, ball\", cat dog # apple, ball|cat dog",
        "\"apple\" \"ball dog # apple|ball|dog",
        "b a b # b|a",
        "app title=\"Annual report\" # app|title=Annual report",
        "build=\"a, b\" x=\"1\"y=\"\"\"\" # build=a, b|x=1|y=\"",
        "app, my title=\"a b\", z # app|my title=a b|z",
        "title= \"a b\" n=\"\" # title=|a b|n=",
        "\"5\"\"\" ,, x;y # 5\"|x;y",
      })
  void freeTextIsCutAsPeopleMeanIt(String typed, String tags) {
    assertThat(FreeText.parse(typed).names()).containsExactly(tags.split("\\|"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "a,b AND c # a b c",
        "a OR b c # a OR b c",
        "(a OR b) c # (a OR b) c",
        "NOT a b # -a b",
        "NOT (a b) # -(a b)",
        "a or not b # a or not b",
        "ORE NOTE x-y # ORE NOTE x-y",
        "year >= 2020 os=* # year>=2020 os=*",
      })
  void operatorsBindAsDocumented(String typed, String printed) {
    assertThat(QueryPrinter.print(QueryParser.parse(typed))).isEqualTo(printed);
  }

  @Test
  void tagsSortByCodePointAndIgnoreTheLocale() {
    assertThat(new Tag("\uFFFD")).isLessThan(new Tag("\uD83C\uDF75"));
    assertThat(Text.lower("TITLE")).isEqualTo("title");
    assertThat(new Tag("\u00a0cafe\u0301 ")).isEqualTo(new Tag("caf\u00e9"));
  }
}
