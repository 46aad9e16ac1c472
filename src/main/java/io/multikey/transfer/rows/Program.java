package io.multikey.transfer.rows;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What is known about one program's export. A column that it does not name is read as in any file,
 * if it is one of {@link Field#OWN}.
 *
 * @param signature the columns by which it is recognised, between commas; a bar stands for "or"
 */
public record Program(String name, String signature, List<Trait> traits) {
  static final Program UNKNOWN = new Program("", "");

  /** One fact about it. */
  public sealed interface Trait permits Field, Skip, Within, Tree, Quirk {}

  /** A row is no item if this column matches, and it has no value. */
  record Skip(String column, Pattern pattern, String because) implements Trait {}

  /** It is JSON, and has its rows at this pointer. */
  record Within(String pointer) implements Trait {}

  /**
   * It is a JSON object with folders in it, whose own fields are the signature. Under a name in
   * both sets, what has a URL is an item.
   *
   * @param folders the fields that hold folders
   * @param items those that hold items
   * @param unnamed the values of a folder's field {@code root} that mean no folder of the user's
   */
  public record Tree(Set<String> folders, Set<String> items, Set<String> unnamed)
      implements Trait {}

  /** A habit. */
  public enum Quirk implements Trait {
    DAY_FIRST,
    /** Double quotes keep a tag together. */
    QUOTED_TAGS,
    /** It writes UTF-8 with stray bytes. */
    DAMAGED_BYTES,
    /** The columns that have no other role go into the value. */
    ROW_AS_VALUE,
    /** A value in Base64 is text if it can be. */
    TEXT_IN_BASE64
  }

  Program(String name, String signature, Trait... traits) {
    this(name, signature, List.of(traits));
  }

  public <T> List<T> all(Class<T> type) {
    return traits.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public boolean has(Quirk quirk) {
    return traits.contains(quirk);
  }

  boolean signs(Set<String> spelt) {
    return Stream.of(signature.split(","))
        .allMatch(
            column ->
                Stream.of(column.split("\\|")).map(Field::spelling).anyMatch(spelt::contains));
  }
}
