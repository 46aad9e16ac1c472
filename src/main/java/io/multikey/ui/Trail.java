package io.multikey.ui;

import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.http.Parameters;
import io.multikey.model.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The way to a page of a list. A cursor leads forward only, so a URL keeps the last few in order to
 * lead back as well.
 */
public record Trail(int number, List<String> cursors) {
  private static final int KEPT = 10;

  /** The parameters that name a page. */
  @RegisterForReflection
  public record Wanted(
      @QueryParam("cursor") @Nullable String cursors,
      @QueryParam("page") @DefaultValue("2") String page) {}

  static Trail of(Wanted wanted) {
    String cursors = Text.filled(wanted.cursors());
    return cursors == null
        ? new Trail(1, List.of())
        : new Trail(
            Math.max(2, Parameters.number("page", wanted.page())),
            List.of(cursors.split("\\.", -1)));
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
