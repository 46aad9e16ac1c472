package io.multikey.ui;

import io.multikey.catalog.history.Shown;
import io.multikey.catalog.history.Versions;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.View;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Note;
import io.multikey.model.ValueLimits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What became of a key, newest first. */
public record VersionList(List<Row> rows, Pager pager) {
  /** Larger values are compared by their size and hash. */
  static final ValueLimits COMPARED = new ValueLimits(Limits.CHUNK, Limits.CHUNK);

  private static final int SIZE = 10;

  /**
   * One version.
   *
   * @param comparison with the version before; null if that is no longer kept
   * @param restore the route that brings it back; null for the present state, and for one that
   *     cannot be had
   */
  public record Row(
      long revision,
      Moment at,
      Note note,
      String what,
      @Nullable Comparison comparison,
      @Nullable String restore) {}

  /** Refuses a key that has no item, and had none in the history that is kept. */
  static VersionList of(View view, SectionPaths place, Key key, Trail trail) {
    Page<Versions.ItemVersion> page = new Versions(trail.paging(SIZE), null).of(view, key);
    List<Versions.ItemVersion> versions =
        new Versions(trail.paging(SIZE + 1), COMPARED).of(view, key).entries();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < Math.min(SIZE, versions.size()); i++) {
      Versions.ItemVersion version = versions.get(i);
      Shown state = version.state();
      boolean first = i + 1 == versions.size();
      Shown before = first ? null : versions.get(i + 1).state();
      boolean created =
          first
              ? state != null && version.revision() > view.head().journal().oldest()
              : before == null;
      boolean present = i == 0 && trail.number() == 1;
      rows.add(
          new Row(
              version.revision(),
              Moment.of(version.at()),
              version.note(),
              state == null ? "Deleted" : created ? "Created" : "Changed",
              state == null || (first && !created) ? null : Comparison.of(before, state),
              present || state == null || state.at() == null || state.item().isErased()
                  ? null
                  : place.rollback(state.at(), key)));
    }
    return new VersionList(rows, trail.pager(new Href(place.item(key)), page, SIZE));
  }
}
