package io.multikey.transfer.rows;

import static io.multikey.transfer.rows.Field.column;
import static io.multikey.transfer.rows.Field.cutAt;
import static io.multikey.transfer.rows.Field.flag;
import static io.multikey.transfer.rows.Field.tag;
import static io.multikey.transfer.rows.Role.CREATED_AT;
import static io.multikey.transfer.rows.Role.DESCRIPTION;
import static io.multikey.transfer.rows.Role.DIMENSION;
import static io.multikey.transfer.rows.Role.IGNORE;
import static io.multikey.transfer.rows.Role.KEY;
import static io.multikey.transfer.rows.Role.KEY_SUFFIX;
import static io.multikey.transfer.rows.Role.NAME;
import static io.multikey.transfer.rows.Role.NOTE;
import static io.multikey.transfer.rows.Role.TAGS;
import static io.multikey.transfer.rows.Role.TYPE;
import static io.multikey.transfer.rows.Role.UPDATED_AT;
import static io.multikey.transfer.rows.Role.URL;
import static io.multikey.transfer.rows.Role.VALUE;
import static io.multikey.transfer.rows.Role.VALUE_BASE64;

import io.multikey.transfer.rows.Program.Quirk;
import io.multikey.transfer.rows.Program.Skip;
import io.multikey.transfer.rows.Program.Tree;
import io.multikey.transfer.rows.Program.Within;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The programs whose exports are known. The first that fits a file counts. An entry must keep the
 * keys that it has given, or a second import would make duplicates.
 */
public final class KnownPrograms {
  /** The column in which a reader gives a row's folders, outermost first. */
  public static final String FOLDERS = "folders";

  private static final Pattern QUERY = Pattern.compile("place:.*");
  private static final String IS_A_QUERY = "it is one of Firefox's own queries";

  /** Its columns are a link's attributes, and what stands around the link. */
  public static final Program BOOKMARKS =
      new Program(
          "Netscape bookmarks",
          "href",
          column("href", URL),
          column("text", NAME),
          column(FOLDERS, TAGS),
          cutAt("tags", ","),
          column("description", DESCRIPTION),
          column("note", NOTE),
          column("add_date", CREATED_AT),
          column("time_added", CREATED_AT),
          column("last_modified", UPDATED_AT),
          flag("private", "private"),
          flag("toread", "toread"),
          column("id", IGNORE),
          column("type", IGNORE),
          new Skip("href", QUERY, IS_A_QUERY));

  public static final Program PINBOARD =
      new Program(
          "Pinboard",
          "href,extended|toread",
          column("href", URL),
          column("description", NAME),
          column("extended", DESCRIPTION),
          cutAt("tags", " "),
          column("time", CREATED_AT));

  public static final Program POCKET =
      new Program(
          "Pocket", "url,time_added,status", cutAt("tags", "|"), column("time_added", CREATED_AT));

  private static final List<Program> ALL =
      List.of(
          new Program(
              "Firefox",
              "children,guid|root,type|typeCode",
              new Tree(
                  Set.of("children"),
                  Set.of("children"),
                  Set.of("placesRoot", "bookmarksMenuFolder")),
              column("uri", URL),
              column(FOLDERS, TAGS),
              cutAt("tags", ","),
              column("dateAdded", CREATED_AT),
              column("lastModified", UPDATED_AT),
              column("id", IGNORE),
              column("type", IGNORE),
              new Skip("uri", QUERY, IS_A_QUERY)),
          new Program(
              "Chrome",
              "roots,checksum|version",
              new Tree(Set.of("roots", "children"), Set.of("children"), Set.of()),
              column(FOLDERS, TAGS),
              column("date_added", CREATED_AT),
              column("id", IGNORE),
              column("type", IGNORE)),
          new Program(
              "Linkwarden",
              "collections,username|pinnedLinks|collectionOrder|name",
              new Tree(Set.of("collections"), Set.of("links"), Set.of()),
              new Field(FOLDERS, TAGS, null, Set.of("Unorganized")),
              column("importDate", CREATED_AT),
              column("id", IGNORE),
              column("type", IGNORE)),
          new Program(
              "Karakeep",
              "bookmarks",
              new Tree(Set.of("lists"), Set.of("bookmarks"), Set.of()),
              column("content.url", URL),
              column("content.text", VALUE),
              column(FOLDERS, TAGS),
              column("note", DESCRIPTION),
              flag("archived", "archived")),
          PINBOARD,
          POCKET,
          new Program(
              "Instapaper",
              "url,title,selection,folder",
              tag("folder"),
              column("selection", DESCRIPTION),
              column("timestamp", CREATED_AT)),
          new Program(
              "Raindrop.io",
              "url,title,created,cover|excerpt|highlights",
              cutAt("folder", "/", "Unsorted"),
              cutAt("tags", ","),
              column("note", DESCRIPTION),
              column("excerpt", DESCRIPTION),
              column("highlights", NOTE),
              column("created", CREATED_AT),
              flag("favorite", "favorite")),
          new Program(
              "Diigo",
              "url,title,tags,comments,annotations",
              cutAt("tags", ",", "no_tag"),
              Quirk.QUOTED_TAGS,
              column("comments", NOTE),
              column("annotations", NOTE)),
          new Program(
              "Delicious",
              "url,title,created,others|owner,private",
              column("created", CREATED_AT),
              flag("private", "private")),
          new Program(
              "wallabag",
              "url,is_archived|is_read,is_starred|is_fav",
              cutAt("tags", ","),
              column("annotations", NOTE),
              flag("is_starred", "starred"),
              flag("is_fav", "starred")),
          new Program(
              "wallabag",
              "url,title,content,tags,MIME Type",
              cutAt("tags", ","),
              column("Creation date", CREATED_AT),
              Quirk.DAY_FIRST),
          new Program(
              "Omnivore",
              "url,slug,savedAt",
              column("labels", TAGS),
              column("savedAt", CREATED_AT)),
          new Program(
              "Readwise Reader",
              "url,Document tags,Saved date",
              column("Document tags", TAGS),
              tag("Location"),
              column("Saved date", CREATED_AT)),
          new Program(
              "GoodLinks",
              "url,addedAt,starred",
              column("summary", DESCRIPTION),
              column("addedAt", CREATED_AT),
              flag("starred", "starred")),
          new Program(
              "Zotero",
              "Key,Item Type,Title",
              cutAt("Manual Tags", ";"),
              cutAt("Automatic Tags", ";"),
              column("Item Type", TYPE),
              column("Type", IGNORE),
              column("Abstract Note", DESCRIPTION),
              column("Notes", NOTE),
              column("Date Added", CREATED_AT),
              column("Date Modified", UPDATED_AT)),
          new Program(
              "Calibre",
              "title,author_sort|title_sort|library_name|series_index",
              column("id", KEY),
              column("uuid", KEY),
              cutAt("tags", ","),
              column("comments", DESCRIPTION),
              column("timestamp", CREATED_AT),
              Quirk.ROW_AS_VALUE),
          new Program(
              "Goodreads",
              "Book Id,Title,Bookshelves|Exclusive Shelf",
              column("Book Id", KEY),
              cutAt("Bookshelves", ","),
              tag("Exclusive Shelf"),
              column("My Review", DESCRIPTION),
              column("Private Notes", NOTE),
              column("Date Added", CREATED_AT),
              Quirk.ROW_AS_VALUE),
          new Program(
              "StoryGraph",
              "Title,Authors,Read Status",
              column("ISBN/UID", KEY),
              cutAt("Tags", ","),
              tag("Read Status"),
              column("Review", DESCRIPTION),
              column("Date Added", CREATED_AT),
              Quirk.ROW_AS_VALUE),
          new Program(
              "LibraryThing",
              "Title,Entry Date,Book Id|books_id|Collections",
              column("Book Id", KEY),
              column("books_id", KEY),
              cutAt("Tags", ","),
              cutAt("Collections", ","),
              column("Review", NOTE),
              column("Reviews", NOTE),
              column("Comment", NOTE),
              column("Private Comment", NOTE),
              column("Entry Date", CREATED_AT),
              Quirk.ROW_AS_VALUE,
              Quirk.DAMAGED_BYTES),
          new Program(
              "Consul",
              "key,flags,value",
              new Within(""),
              column("key", KEY),
              cutAt("key", "/"),
              column("value", VALUE_BASE64),
              Quirk.TEXT_IN_BASE64,
              new Skip("key", Pattern.compile(".*/"), "it is a folder")),
          new Program(
              "Azure App Configuration",
              "key,value,label|content_type",
              new Within("/items"),
              column("key", KEY),
              column("key", NAME),
              cutAt("key", ":"),
              column("label", KEY_SUFFIX),
              column("label", DIMENSION)));

  private KnownPrograms() {}

  /**
   * The one that writes rows with these columns. The pointer says where in a JSON file they are.
   */
  public static Optional<Program> ofRows(Collection<String> names, @Nullable String pointer) {
    return signing(names)
        .filter(
            program ->
                program.all(Tree.class).isEmpty()
                    && program.all(Within.class).stream()
                        .allMatch(within -> within.pointer().equals(pointer)))
        // Pinboard's names are too common to go by, where there is a URL besides.
        .filter(
            program ->
                !program.equals(PINBOARD)
                    || names.stream().noneMatch(name -> Field.spelling(name).equals("url")))
        .findFirst();
  }

  /** The one that writes a JSON object with these fields. */
  public static Optional<Program> ofTree(Collection<String> names) {
    return signing(names).filter(program -> !program.all(Tree.class).isEmpty()).findFirst();
  }

  private static Stream<Program> signing(Collection<String> names) {
    Set<String> spelt = names.stream().map(Field::spelling).collect(Collectors.toSet());
    return ALL.stream().filter(program -> program.signs(spelt));
  }
}
