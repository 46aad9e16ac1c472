package io.multikey.ui;

import io.multikey.catalog.view.View;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Query;
import io.multikey.syntax.QueryPrinter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An item in a list.
 *
 * @param key null if it is the title already
 * @param id the key in any case, and {@code revision} its state, for selecting it
 */
public record Card(
    String title,
    String href,
    @Nullable String key,
    @Nullable String type,
    List<Anchor> tags,
    String id,
    long revision) {
  private static final int LONGEST_REPEATED_QUERY = 2000;

  /**
   * A click on one of its tags narrows the search, unless that is too long to repeat in every link.
   */
  static Card of(SectionPaths place, Item item, Search search) {
    String name = item.details().name();
    Search base =
        QueryPrinter.print(search.query()).length() > LONGEST_REPEATED_QUERY
            ? search.asking(Query.all())
            : search;
    return new Card(
        title(item),
        place.item(item.key()),
        name == null ? null : item.key().text(),
        item.details().type(),
        item.tags().stream()
            .map(tag -> new Anchor(tag.name(), base.and(Query.tag(tag)).href(place).text()))
            .toList(),
        item.key().text(),
        item.version().revision());
  }

  static Card of(SectionPaths place, Item item) {
    return of(place, item, Search.ALL);
  }

  static List<Card> of(SectionPaths place, View view, List<Hit> hits) {
    return view.items(hits).stream().map(item -> of(place, item)).toList();
  }

  Anchor anchor() {
    return new Anchor(title, href);
  }

  static String title(Item item) {
    String name = item.details().name();
    return name == null || name.isBlank() ? item.key().text() : name;
  }
}
