package io.multikey.transfer.read;

import io.multikey.model.Bytes;
import io.multikey.model.Details;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;
import org.jspecify.annotations.Nullable;

/**
 * Rows from the bookmark file that browsers export, or from Pocket's HTML.
 *
 * <p>A folder is a heading (h3) followed by a list (dl), and a link's note (dd) follows the link.
 * The parser hands over each element once it is complete, and it is then thrown away.
 */
final class BookmarkRows {
  /** Set on a list: the name of the folder whose own list comes next in it. */
  private static final String OPEN_FOLDER = "multikey-open-folder";

  /** A link that waits for its note. */
  private record Pending(Element link, @Nullable Element list, List<String> folders) {}

  private final RowLimit text;
  private final RowSink sink;
  private @Nullable Pending pending;
  private long rows;
  private boolean sawList;

  BookmarkRows(RowLimit text, RowSink sink) {
    this.text = text;
    this.sink = sink;
  }

  void read() {
    try (StreamParser parser = new StreamParser(Parser.htmlParser()).parse(text, "")) {
      Iterator<Element> elements = parser.iterator();
      while (hasNext(elements)) {
        take(elements.next());
      }
    }
    finishLink(null);
    if (!sawList && rows == 0) {
      throw Upload.unreadable("The file is HTML or XML, but has no list of bookmarks");
    }
  }

  private boolean hasNext(Iterator<Element> elements) {
    try {
      return elements.hasNext();
    } catch (UncheckedIOException e) {
      finishLink(null);
      sink.failed(new RowSink.Place(++rows, 0), RowLimit.restUnread(RowLimit.message(e)));
      return false;
    }
  }

  private void take(Element element) {
    switch (element.normalName()) {
      case "a" -> {
        Element parent = element.parent();
        // A link inside a note belongs to the note.
        if (parent == null || !parent.normalName().equals("dd")) {
          finishLink(null);
          pending = new Pending(element, enclosingList(element), folders(element));
        }
      }
      case "h3" -> {
        finishLink(null);
        openFolder(enclosingList(element), element.text());
      }
      case "dl", "ul" -> {
        finishLink(null);
        openFolder(enclosingList(element), "");
        sawList = true;
      }
      case "dd" -> {
        if (pending != null && Objects.equals(pending.list(), enclosingList(element))) {
          finishLink(element.wholeText());
        }
        element.remove();
      }
      case "dt", "li" -> element.remove();
      default -> {}
    }
  }

  private static void openFolder(@Nullable Element list, String name) {
    if (list != null) {
      list.attr(OPEN_FOLDER, name);
    }
  }

  private static @Nullable Element enclosingList(Element element) {
    Element parent = element.parent();
    while (parent != null && !parent.normalName().equals("dl")) {
      parent = parent.parent();
    }
    return parent;
  }

  /** Outermost first. */
  private static List<String> folders(Element link) {
    Deque<String> folders = new ArrayDeque<>();
    Element own = enclosingList(link);
    for (Element list = own == null ? null : enclosingList(own);
        list != null;
        list = enclosingList(list)) {
      if (!Text.trim(list.attr(OPEN_FOLDER)).isEmpty()) {
        folders.addFirst(list.attr(OPEN_FOLDER));
      }
    }
    return List.copyOf(folders);
  }

  private void finishLink(@Nullable String note) {
    Pending link = pending;
    if (link == null) {
      return;
    }
    pending = null;
    text.nextRow();
    RowSink.Place place = new RowSink.Place(++rows, 0);
    if (link.link().attr("href").strip().startsWith("place:")) {
      sink.skipped();
    } else {
      sink.read(place, () -> row(link, note));
    }
  }

  private static Row row(Pending pending, @Nullable String note) {
    Element link = pending.link();
    String url = link.attr("href").strip();
    if (url.isEmpty()) {
      throw Refusal.badRequest("The bookmark " + Text.quote(link.text()) + " has no URL");
    }
    String added = link.hasAttr("add_date") ? link.attr("add_date") : link.attr("time_added");
    return new Row(
        new Key(url),
        TagList.named(pending.folders()).plus(Layout.separated(link.attr("tags"), ",")),
        Details.titled(link.text(), note == null ? null : Text.unixLines(Text.trim(note))),
        Value.of(Bytes.utf8(url)),
        null,
        Row.LINK,
        added.matches("[1-9][0-9]{0,16}") ? Layout.sinceEpoch(added) : null,
        null,
        null);
  }
}
