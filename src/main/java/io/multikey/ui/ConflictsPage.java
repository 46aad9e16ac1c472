package io.multikey.ui;

import io.multikey.catalog.guards.UnreachableItem;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.View;
import io.multikey.http.schema.Urls;
import io.multikey.model.Hit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The items that no /v1 address reaches. */
public record ConflictsPage(List<Row> conflicts, Pager pager) {
  private static final int SIZE = 15;
  private static final int SHADOWERS = 2;

  /** A hidden item; {@code more} is the search for all that hide it, if not all are listed. */
  public record Row(Card card, String api, List<Card> shadowers, @Nullable String more) {}

  static ConflictsPage of(View view, SectionPaths place, Trail trail) {
    Page<UnreachableItem> page = UnreachableItem.list(view, trail.paging(SIZE));
    return new ConflictsPage(
        page.entries().stream().map(conflict -> row(view, place, conflict)).toList(),
        trail.pager(place.page("conflicts"), page, SIZE));
  }

  private static Row row(View view, SectionPaths place, UnreachableItem conflict) {
    Hit hit = conflict.hit();
    List<Hit> all = conflict.shadowedBy();
    return new Row(
        Card.of(place, view.item(hit)),
        Urls.item(place.section(), hit.key()),
        Card.of(place, view, all.stream().limit(SHADOWERS).toList()),
        all.size() > SHADOWERS ? place.carrying(hit.tags()) : null);
  }
}
