package io.multikey.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One of the documents in a YAML or properties file, with its own text, comments and all.
 *
 * @param conditions on the profiles, all of which must hold
 * @param names of what it sets; that of a list stands for all that is in it
 */
public record Passage(Syntax syntax, String text, List<String> conditions, Set<String> names) {
  private static final String MARKER = "---(?=\\s|$)";
  private static final Pattern BEFORE_MARKER = Pattern.compile("(?<=\n)(?=" + MARKER + ")");
  private static final Pattern DIRECTIVES =
      Pattern.compile("(?m)^%(?:YAML|TAG) .*\n(?=(?:%.*\n)*+\\z)");
  private static final Pattern BLOCK = Pattern.compile("(?m)[:-] +[|>][-+0-9]* *(#.*)?$");
  private static final Pattern STARTS_MARKED = Pattern.compile("(?:[ \\t]*+(?:#.*)?\n)*+" + MARKER);

  /**
   * The documents of a file, of which there is at least one. A refusal has the line and the column.
   */
  public static List<Passage> of(Bytes file, Syntax syntax) {
    Document.checkSize(file.size());
    String whole = Decoding.text(file, ContentType.BYTES);
    Document document = Document.read(whole, List.of(syntax));
    if (document.parts().size() <= 1) {
      return List.of(of(syntax, whole, document));
    }
    List<Passage> passages = new ArrayList<>();
    StringBuilder comments = new StringBuilder();
    for (String piece :
        (syntax == Syntax.YAML ? BEFORE_MARKER : PropertiesText.SEPARATOR).split(whole, -1)) {
      String text = syntax == Syntax.YAML ? DIRECTIVES.matcher(piece).replaceAll("") : piece;
      Document own = Document.read(text, List.of(syntax));
      if (own.parts().stream().allMatch(List::isEmpty)) {
        text.lines()
            .filter(line -> line.startsWith("#"))
            .forEach(line -> comments.append(line).append('\n'));
      } else {
        passages.add(of(syntax, comments + text, own));
        comments.setLength(0);
      }
    }
    return passages.isEmpty() ? List.of(of(syntax, whole, document)) : passages;
  }

  /** That of them all, or else YAML, which can say what properties do. */
  public static Syntax syntaxOf(List<Passage> passages) {
    return passages.stream().allMatch(each -> each.syntax == Syntax.PROPERTIES)
        ? Syntax.PROPERTIES
        : Syntax.YAML;
  }

  /**
   * One file of these, in which a later one wins.
   *
   * @param conditional whether their conditions must count, as they do only among several documents
   */
  public static Bytes joined(List<Passage> passages, boolean conditional) {
    boolean yaml = syntaxOf(passages) == Syntax.YAML;
    StringBuilder file =
        new StringBuilder(conditional && passages.size() == 1 ? (yaml ? "{}\n" : "\n") : "");
    for (Iterator<Passage> each = passages.iterator(); each.hasNext(); ) {
      Passage passage = each.next();
      // A line end after it would become part of a block of text.
      boolean endsInBlock =
          each.hasNext() && !passage.text.endsWith("\n") && BLOCK.matcher(passage.text).find();
      String text =
          yaml && (passage.syntax != Syntax.YAML || endsInBlock) ? passage.asYaml() : passage.text;
      if (!file.isEmpty() && !(yaml && STARTS_MARKED.matcher(text).lookingAt())) {
        // The empty line ends a property whose last line goes on.
        file.append(yaml ? "---\n" : "\n#---\n");
      }
      file.append(text).append(text.endsWith("\n") || !each.hasNext() ? "" : "\n");
    }
    Bytes bytes = Bytes.utf8(file.toString());
    Document.checkSize(bytes.size());
    return bytes;
  }

  /**
   * The profiles of which any one activates it, if its condition is as simple as that; else none.
   */
  public List<String> profiles() {
    List<String> named =
        conditions.size() == 1
            ? Stream.of(conditions.get(0).split("[,|]", -1)).map(String::strip).distinct().toList()
            : List.of();
    return named.stream().allMatch(name -> name.matches("[^\\s()!&]+")) ? named : List.of();
  }

  private static Passage of(Syntax syntax, String text, Document document) {
    List<Setting> settings = document.parts().stream().flatMap(List::stream).toList();
    return new Passage(
        syntax,
        text,
        Activation.expressions(settings),
        settings.stream()
            .filter(setting -> !setting.value().isObject() && !Activation.isCondition(setting))
            .map(setting -> String.join(".", setting.path()).replaceFirst("(?s)\\[[0-9].*", ""))
            .collect(Collectors.toUnmodifiableSet()));
  }

  /** Written anew, and so without its comments. */
  private String asYaml() {

    Merge merge = new Merge();
    Document.read(text, List.of(syntax)).parts().forEach(settings -> merge.apply(settings, 0));
    return new String(Document.write(merge.result().document(), Syntax.YAML, bytes -> {}), UTF_8);
  }
}
