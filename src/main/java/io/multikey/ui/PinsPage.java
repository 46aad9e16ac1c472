package io.multikey.ui;

import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.guards.Pins;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.View;
import io.multikey.model.Declaration;
import java.util.List;

/** A section's pinned addresses. */
public record PinsPage(List<Row> pins, Pager pager) {
  private static final int SIZE = 50;

  /** A pin; {@code sole} if it also holds on /v1. */
  public record Row(Anchor address, Anchor item, boolean sole, String api) {}

  static PinsPage of(View view, SectionPaths place, Trail trail) {
    Page<Declaration.Pin> page = Pins.list(view, trail.paging(SIZE));
    return new PinsPage(
        page.entries().stream()
            .map(
                pin ->
                    new Row(
                        place.address(pin.address(), Match.UNIQUE),
                        new Anchor(pin.key().text(), place.item(pin.key())),
                        pin.sole(),
                        place.pin(pin.address())))
            .toList(),
        trail.pager(place.page("pins"), page, SIZE));
  }
}
