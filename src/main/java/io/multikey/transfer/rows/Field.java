package io.multikey.transfer.rows;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a column of this name becomes. Where several give an item the same thing, the first that is
 * filled counts.
 *
 * @param detail for tags, the one character between them or none, or null to go by the file; for a
 *     flag, its tag
 * @param placeholders tags that only say that there is none
 */
public record Field(String name, Role role, @Nullable String detail, Set<String> placeholders)
    implements Program.Trait {
  /**
   * The names that every release has known. A cell under one of them must be right, or its row
   * fails.
   */
  static final List<Field> OWN =
      all(
          "key:key,id:key,url:url,tags:tags,tag:tags,value:value,valueBase64:valueBase64,name:name,title:name,description:description,"
              + "type:type,contentType:contentType,contentEncoding:contentEncoding,sha256:sha256,createdAt:createdAt,updatedAt:updatedAt,expiresAt:expiresAt");

  /**
   * Other names that a file of no known program may have. A cell that does not fit is passed over,
   * with a note.
   */
  static final List<Field> USUAL =
      Stream.of(
              each(Role.URL, "link href uri"),
              each(Role.TAGS, "labels keywords categories category"),
              Stream.of(cutAt("folder", "/")),
              each(Role.DESCRIPTION, "note notes comment comments summary abstract excerpt"),
              each(
                  Role.CREATED_AT,
                  "created createdOn dateCreated createdDate creationDate added addedAt addedOn"
                      + " dateAdded timeAdded savedAt"),
              each(Role.UPDATED_AT, "updated modified modifiedAt lastModified dateModified"))
          .flatMap(fields -> fields)
          .toList();

  static Field column(String name, Role role) {
    return new Field(name, role, null, Set.of());
  }

  static Field cutAt(String name, String separator, String... placeholders) {
    return new Field(name, Role.TAGS, separator, Set.of(placeholders));
  }

  /** The whole cell is one tag. */
  static Field tag(String name, String... placeholders) {
    return cutAt(name, "", placeholders);
  }

  static Field flag(String name, String tag) {
    return new Field(name, Role.FLAG, tag, Set.of());
  }

  /** Reads the parameter {@code columns}. A name may have commas and colons in it. */
  public static List<Field> parse(@Nullable String columns) {
    List<Field> fields = Text.filled(columns) == null ? List.of() : all(requireNonNull(columns));
    Set<Role> taken = EnumSet.noneOf(Role.class);
    for (Field field : fields) {
      if (!field.role.addsUp() && !taken.add(field.role)) {
        throw Refusal.badRequest(
            "'columns' has two for "
                + field.role.word()
                + ". Only tags, dimension and ignore may have several");
      }
    }
    return fields;
  }

  /** A header without its case, blanks, separators and quotes. */
  static String spelling(String header) {
    StringBuilder spelling = new StringBuilder(header.length());
    for (int i = 0; i < header.length(); i++) {
      char c = header.charAt(i);
      if (c != '_'
          && c != '-'
          && c != '\''
          && !Text.isBlank(c)
          && Character.getType(c) != Character.FORMAT) {
        spelling.append(Character.toLowerCase(c));
      }
    }
    return Normalizer.normalize(spelling, Normalizer.Form.NFC);
  }

  boolean isNamed(String spelt) {
    return spelling(name).equals(spelt);
  }

  private static Stream<Field> each(Role role, String names) {
    return Stream.of(names.split(" ")).map(name -> column(name, role));
  }

  private static List<Field> all(String columns) {
    Map<String, Role> roles = new LinkedHashMap<>();
    Stream.of(Role.values()).forEach(role -> roles.putIfAbsent(role.word(), role));
    List<Field> fields = new ArrayList<>();
    StringBuilder name = new StringBuilder();
    for (String piece : columns.split(",", -1)) {
      int colon = piece.lastIndexOf(':');
      String word = spelling(piece.substring(colon + 1));
      Optional<String> role =
          roles.keySet().stream()
              .filter(each -> colon >= 0 && spelling(each).equals(word))
              .findFirst();
      if (role.isEmpty()) {
        name.append(piece).append(',');
      } else {
        fields.add(
            column(
                Text.trim(name + piece.substring(0, colon)),
                requireNonNull(roles.get(role.get()))));
        name.setLength(0);
      }
    }
    if (!name.toString().matches("[,\\s]*")) {
      throw Refusal.badRequest(
          "'columns' takes NAME:ROLE between commas, where ROLE is one of "
              + String.join(", ", roles.keySet())
              + "; not "
              + Text.quote(name.substring(0, name.length() - 1)));
    }
    return fields;
  }
}
