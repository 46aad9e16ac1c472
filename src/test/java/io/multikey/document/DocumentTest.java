package io.multikey.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import io.multikey.model.Version;
import io.multikey.model.Words;
import io.multikey.testing.Client;
import io.multikey.testing.Programs;
import io.multikey.testing.Scratch;
import io.multikey.testing.Seeds;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentTest {
  private static final List<String> TEXTS =
      List.of(
          "",
          " x ",
          "010",
          "1.10",
          "no",
          "null",
          "~",
          "a: b",
          "#c",
          "it's",
          "\"q\"",
          "$(id)",
          "`id`",
          "${HOME}",
          "a\nb\n",
          "back\\slash\\",
          "\u00e9\uD83D\uDE00",
          "- x",
          "\t",
          "=",
          "!",
          "*a",
          "@a@");

  private static Document read(byte[] bytes, ContentType type) {
    Value value = Value.of(new Bytes(bytes));
    return Document.read(
        new Entry(
            new Item(
                1,
                new Key("k"),
                TagList.EMPTY,
                Details.NONE,
                type,
                value.ref(),
                Version.NONE,
                Instant.EPOCH,
                Instant.EPOCH,
                null),
            value.bytes()));
  }

  private static JsonNode merged(String... layers) {
    Merge merge = new Merge();
    for (int i = 0; i < layers.length; i++) {
      merge.add(read(layers[i].getBytes(UTF_8), ContentType.BYTES), Set.of("prod"), i);
    }
    return merge.result().document();
  }

  private static byte[] written(JsonNode tree, Syntax syntax) {
    return Document.write(tree, syntax, bytes -> {});
  }

  private static JsonNode alone(byte[] bytes, String type) {
    return new Merge().add(read(bytes, new ContentType(type)), Set.of(), 0).result().document();
  }

  /**
   * Layers are separated by semicolons, a line ends at an n after a backslash, and an apostrophe is
   * a double quote.
   */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '^',
      textBlock =
          """
          {'a':{'b':1,'c':[1]},'d':1} ; {'a':{'b':null,'c':[2]},'d':{'e':null}} => {'a':{'c':[2]},'d':{}}
          {'a':{'b':1}} ; a: 5 => {'a':5}
          {'a':{'b':1}} ; a=5 => {'a':'5'}
          log.org=WARN\\nlog.org.acme=DEBUG => {'log':{'org':'WARN','org.acme':'DEBUG'}}
          log.org.acme=DEBUG ; log: {org: WARN} => {'log':{'org':'WARN','org.acme':'DEBUG'}}
          {'log':{'org':{'acme':1}}} ; log.org=WARN => {'log':{'org':'WARN','org.acme':1}}
          log.org=WARN\\nlog.org.acme=DEBUG ; {'log':{'org':null}} => {'log':{'org':{'acme':'DEBUG'}}}
          db.host=a\\ndb.port=1\\nx=1 ; db: null => {'x':'1'}
          {'example.com':1,'example':2} ; example.com=3 => {'example':2,'example.com':'3'}
          {'a.b':1} ; a: {b: 2} => {'a':{'b':2}}
          a: {b: 1, c: 2} ; {'a.b':5} => {'a':{'b':5,'c':2}}
          a: 010\\nb: 1.10\\nc: no\\nd: 123456789012345678901234567890.10\\ne: 2022-12-06 => {'a':'010','b':1.10,'c':'no','d':123456789012345678901234567890.10,'e':'2022-12-06'}
          x: &x {a: 1, b: 2}\\ny: {<<: *x, b: 3} => {'x':{'a':1,'b':2},'y':{'a':1,'b':3}}
          log: {a: 1} ; log:\\npassword: => {'log':{'a':1},'password':''}
          v: @project.version@\\nh: ${HOME}\\no: !!java.io.File /tmp => {'h':'${HOME}','o':'/tmp','v':'@project.version@'}
          a: 1\\n---\\nspring.profiles: dev\\na: 2\\n---\\nspring.profiles: '!dev & prod'\\nb: 3 => {'a':1,'b':3,'spring.profiles':'!dev & prod'}
          s[0].h=a\\ns[1].h=b\\nt[1]=c\\nm[a.b]=d => {'m[a.b]':'d','s':[{'h':'a'},{'h':'b'}],'t[1]':'c'}
          export A='x # y' # z\\nB=C:\\dir # z\\nC= => {'A':'x # y','B':'C:\\\\dir','C':''}
          // c\\n{'a':[1,],/* d */} => {'a':[1]}
          """)
  void layersMerge(String layers, String expected) {
    assertThat(merged(layers.replace('\'', '"').replace("\\n", "\n").split(" ; ")).toString())
        .isEqualTo(expected.replace('\'', '"'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '^',
      textBlock =
          """
          {\\n"a":1, "a":2} => the key 'a' is twice in one object; keep one of them (line 2, column 8)
          x:\\n  a: 1\\n  a: 2 => the key 'a' is twice in one object; keep one of them (line 3, column 3)
          a.b: 1\\na: {b: 2} => the setting 'a.b' is there twice
          {"a" 1} => (line 1, column 6)
          a: [1\\nb: 2 => (line 2, column 2)
          export A="x => a quote is never closed (line 1, column 10)
          a.b=1\\nc=\\uZZ => (line 2, column 3)
          just some words => it must hold keys
          [1] => it must hold keys
          a: &a [*a] => no anchor 'a'
          """)
  void aFaultIsNamedWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> merged(text.replace("\\n", "\n")))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatIsTooLargeOrTooDeepIsRefused() {
    String bomb =
        "a0: &a0 [x, x]\n"
            + IntStream.range(1, 40)
                .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                .collect(Collectors.joining());
    Map.of(
            bomb,
            "aliases",
            "a: " + "[".repeat(100_000),
            "nested",
            "{\"a\":".repeat(10_000),
            "nested",
            "a.".repeat(1000) + "b=1",
            "parts",
            "a=" + "x".repeat(300_000),
            "limit",
            "\u0001PNG",
            "not text")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> merged(text))
                    .isInstanceOf(Refusal.class)
                    .hasMessageContaining(cause));
  }

  @Test
  void whatIsWrittenIsCountedAndBounded() {
    String amplified = "a: &a " + "\u00e9".repeat(1000) + "\nb: [" + "*a,".repeat(1900) + "]";
    AtomicLong counted = new AtomicLong();
    assertThat((long) Document.write(merged(amplified), Syntax.JSON, counted::addAndGet).length)
        .isLessThan(counted.get());
    assertThatThrownBy(() -> written(merged(amplified), Syntax.PROPERTIES))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("characters");
    for (Syntax syntax : Syntax.values()) {
      assertThatThrownBy(
              () ->
                  Document.write(
                      merged(amplified),
                      syntax,
                      bytes -> {
                        throw Refusal.badRequest("no room");
                      }))
          .isInstanceOf(Refusal.class)
          .hasMessage("no room");
    }
  }

  @Test
  void anyTextGivesADocumentOrARefusal() {
    List<String> parts =
        List.of(
            "a", "b", ".", "=", ": ", "\n", "  ", "{", "}", "[", "]", "[0]", "\"", "'", ",", "&x ",
            "*x", "<<", "- ", "---", "\\", "\\u", "null", "!", "#", "export ", "|", "? ", "%");
    Seeds.each(
        1,
        random -> {
          int documents = 0;
          for (int i = 0; i < 20_000; i++) {
            String[] layers =
                Stream.generate(
                        () ->
                            Stream.generate(() -> Seeds.pick(random, parts))
                                .limit(random.nextInt(12))
                                .collect(Collectors.joining()))
                    .limit(2)
                    .toArray(String[]::new);
            try {
              written(merged(layers), Seeds.pick(random, List.of(Syntax.values())));
              documents++;
            } catch (Refusal e) {
              assertThat(e.code().status()).isIn(400, 409);
            } catch (RuntimeException e) {
              throw new AssertionError(List.of(layers).toString(), e);
            }
          }
          assertThat(documents).isGreaterThan(500);
        });
  }

  @Test
  void withoutDottedKeysAMergeIsThatOfRfc7396() {
    Seeds.each(
        300,
        random -> {
          List<JsonNode> layers = Stream.generate(() -> tree(random, 3, false)).limit(4).toList();
          assertThat(
                  Client.parse(
                      merged(layers.stream().map(JsonNode::toString).toArray(String[]::new))
                          .toString()))
              .isEqualTo(
                  Client.parse(
                      layers.stream().reduce(Trees.object(), DocumentTest::patched).toString()));
        });
  }

  @Test
  void everyFormatReadsBackInAnyEncodingAndWithAnyLineEnds() {
    Seeds.each(
        200,
        random -> {
          JsonNode rich = merged(tree(random, 3, false).toString());
          JsonNode texts = merged(tree(random, 3, true).toString());
          ObjectNode flat = Trees.object();
          IntStream.range(0, 4).forEach(i -> flat.put("V" + i, text(random)));
          Map.of(Syntax.JSON, rich, Syntax.YAML, rich, Syntax.PROPERTIES, texts, Syntax.ENV, flat)
              .forEach(
                  (syntax, document) -> {
                    String text =
                        new String(written(document, syntax), UTF_8)
                            .replace("\n", Seeds.pick(random, List.of("\n", "\r\n", "\r")));
                    Charset charset =
                        Charset.forName(
                            Seeds.pick(
                                random, List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")));
                    String type =
                        syntax == Syntax.PROPERTIES || random.nextBoolean()
                            ? "text/plain"
                            : "text/x-" + Words.of(syntax);
                    assertThat(
                            alone(
                                    ((random.nextBoolean() ? "\uFEFF" : "") + text)
                                        .getBytes(charset),
                                    type)
                                .toString())
                        .as("%s in %s", text, charset)
                        .isEqualTo(document.toString());
                  });
        });
    for (String text :
        List.of("{\"a\":\"\u00e9\"}", "a: \u00e9", "a=\u00e9", "export a='\u00e9'")) {
      assertThat(alone(text.getBytes(StandardCharsets.ISO_8859_1), "text/plain").get("a").asText())
          .isEqualTo("\u00e9");
    }
  }

  @Test
  void aShellGetsEveryValueBackAndRunsNone() throws IOException {
    Path file = Scratch.folder().resolve("env");
    List<String> values =
        Stream.concat(TEXTS.stream(), Stream.of(String.join("", TEXTS), "a\r\nb", "'; echo ran; '"))
            .toList();
    ObjectNode document = Trees.object();
    IntStream.range(0, values.size()).forEach(i -> document.put("v.n-" + i, values.get(i)));
    Files.write(file, written(document, Syntax.ENV));
    String print =
        IntStream.range(0, values.size())
            .mapToObj(i -> "\"$V_N_" + i + "\"")
            .collect(Collectors.joining(" "));
    assertThat(
            Programs.run("sh", "-c", ". " + file + "; printf '%s|' " + print + " | od -An -v -tx1")
                .replaceAll("\\s", ""))
        .isEqualTo(HexFormat.of().formatHex((String.join("|", values) + "|").getBytes(UTF_8)));

    assertThatThrownBy(() -> written(merged("a.b=1\na_b=2"), Syntax.ENV))
        .hasMessageContaining("/a/b and /a_b", "A_B");
    assertThatThrownBy(() -> written(merged("random=a[$(id)]"), Syntax.ENV))
        .hasMessageContaining("evaluate");
  }

  private static String text(Random random) {
    return Seeds.pick(random, TEXTS) + (random.nextBoolean() ? "" : Seeds.pick(random, TEXTS));
  }

  /** With {@code onlyText}, it has no more than properties can carry. */
  private static JsonNode tree(Random random, int depth, boolean onlyText) {
    ObjectNode object = Trees.object();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int kind = random.nextInt(onlyText ? 4 : 7);
      JsonNode inner =
          depth == 0 ? TextNode.valueOf(text(random)) : tree(random, depth - 1, onlyText);
      object.set(
          Seeds.pick(random, List.of("a", "b", "c d", "no", "\u00e9:=")),
          switch (kind) {
            case 0 -> TextNode.valueOf(text(random));
            case 1, 2 -> inner;
            case 3 -> Trees.array().add(text(random)).add(inner);
            case 4 -> NullNode.getInstance();
            case 5 -> BooleanNode.TRUE;
            default ->
                Trees.number(
                    Seeds.pick(
                        random, List.of("1.10", "-0", "1e400", "123456789012345678901234567890")));
          });
    }
    return object;
  }

  private static JsonNode patched(JsonNode target, JsonNode patch) {
    if (!patch.isObject()) {
      return patch;
    }
    ObjectNode result = target != null && target.isObject() ? target.deepCopy() : Trees.object();
    patch.forEachEntry(
        (key, value) -> {
          if (value.isNull()) {
            result.remove(key);
          } else {
            result.set(key, patched(result.get(key), value));
          }
        });
    return result;
  }
}
