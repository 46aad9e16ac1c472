package io.multikey.ui;

import io.multikey.catalog.guards.UnreachableItem;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.View;
import io.multikey.document.Document;
import io.multikey.http.schema.Urls;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The items that no /v1 address reaches. */
public record ConflictsPage(List<Row> conflicts, Pager pager) {
  private static final int SIZE = 15;
  private static final int SHADOWERS = 2;

  /**
   * A hidden item.
   *
   * @param more the search for all that hide it, if not all are listed
   * @param twin whether one of them has no other tags
   */
  public record Row(
      Card card,
      String api,
      List<Card> shadowers,
      @Nullable String more,
      boolean layer,
      boolean twin) {}

  static ConflictsPage of(View view, SectionPaths place, Trail trail) {
    Page<UnreachableItem> page = UnreachableItem.list(view, trail.paging(SIZE));
    return new ConflictsPage(
        page.entries().stream().map(conflict -> row(view, place, conflict)).toList(),
        trail.pager(place.page("conflicts"), page, SIZE));
  }

  /** A layer is meant to lie inside other layers, and with one more tag it would stop applying. */
  static boolean mayBeLayer(View view, Item item) {
    if (item.tags().stream().allMatch(tag -> tag.dimension() != null)) {
      return true;
    }
    String text = Preview.textOf(item, () -> view.entry(Hit.of(item)));
    return text != null && Document.isMeant(text, item.contentType());
  }

  private static Row row(View view, SectionPaths place, UnreachableItem conflict) {
    Hit hit = conflict.hit();
    List<Hit> all = conflict.shadowedBy();
    Item item = view.item(hit);
    return new Row(
        Card.of(place, item),
        Urls.item(place.section(), hit.key()),
        Card.of(place, view, all.stream().limit(SHADOWERS).toList()),
        all.size() > SHADOWERS ? place.carrying(hit.tags()) : null,
        mayBeLayer(view, item),
        view.count(view.rules().exactly(hit.tags())) > 1);
  }
}
