package io.multikey.ui;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.history.Diff;
import io.multikey.catalog.history.Shown;
import io.multikey.catalog.view.Page;
import io.multikey.model.At;
import java.util.List;

/**
 * The items that differ between two points.
 *
 * @param to empty for the present
 * @param rollback the route that brings the whole section back to the first point
 */
public record ComparisonPage(String from, String to, String rollback, List<Row> rows, Pager pager) {
  static final int SIZE = 20;

  /** An item, with the route that gives it its state of the first point again. */
  public record Row(Anchor item, String what, Comparison comparison, String restore) {}

  static ComparisonPage of(
      SectionPaths place, At from, At to, Page<Diff.Difference> page, Trail trail) {
    String end = to.isNow() ? "" : to.toString();
    return new ComparisonPage(
        from.toString(),
        end,
        place.rollback(from, null),
        page.each(each -> row(place, from, each)),
        trail.pager(
            place.page("history").with("from", from.toString()).with("to", end), page, SIZE));
  }

  private static Row row(SectionPaths place, At from, Diff.Difference difference) {
    Shown before = difference.before();
    Shown after = difference.after();
    return new Row(
        new Anchor(
            Card.title((after != null ? after : requireNonNull(before)).item()),
            place.item(difference.key())),
        before == null ? "Created" : after == null ? "Deleted" : "Changed",
        Comparison.of(before, after),
        place.rollback(from, difference.key()));
  }
}
