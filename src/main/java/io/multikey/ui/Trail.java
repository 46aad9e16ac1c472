package io.multikey.ui;

import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.http.Parameters;
import java.util.ArrayList;
import java.util.List;

/**
 * The way to a page of a list. A cursor leads forward only, so a URL keeps the last few in order to
 * lead back as well.
 */
record Trail(int number, List<String> cursors) {
  private static final int KEPT = 10;

  static Trail of(Parameters parameters) {
    String cursors = parameters.filled("cursor");
    return cursors == null
        ? new Trail(1, List.of())
        : new Trail(Math.max(2, parameters.number("page", 2)), List.of(cursors.split("\\.", -1)));
  }

  Paging paging(int limit) {
    return new Paging(limit, cursors.isEmpty() ? null : cursors.get(cursors.size() - 1));
  }

  Pager pager(Href list, Page<?> page, int limit) {
    String previous = null;
    if (cursors.size() > 1 || (number == 2 && !cursors.isEmpty())) {
      previous = new Trail(number - 1, cursors.subList(0, cursors.size() - 1)).href(list);
    }
    String next = null;
    if (page.next() != null) {
      List<String> longer =
          new ArrayList<>(cursors.subList(Math.max(0, cursors.size() - KEPT), cursors.size()));
      longer.add(page.next());
      next = new Trail(number + 1, longer).href(list);
    }
    long pages = Math.max(number, (page.total() + limit - 1) / limit);
    return new Pager(page.total(), number, pages, number > 2 ? list.text() : null, previous, next);
  }

  private String href(Href list) {
    return list.with("page", cursors.isEmpty() ? null : Integer.toString(number))
        .with("cursor", String.join(".", cursors))
        .text();
  }
}
