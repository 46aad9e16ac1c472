package io.multikey.catalog.guards;

import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.model.Hit;
import io.multikey.model.Query;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** An item that no /v1 address reaches, with up to ten of the items that carry all its tags. */
public record UnreachableItem(Hit hit, List<Hit> shadowedBy) {
  private static final int SHADOWERS = 10;

  /** Audits the whole section, oldest first. An item without tags has no address either. */
  public static Page<UnreachableItem> list(IndexView view, Paging paging) {
    long after = paging.afterId("conflict", 0);
    List<Hit> listed = new ArrayList<>();
    AtomicLong total = new AtomicLong();
    view.forEachPage(
        Query.all(),
        page -> {
          List<Hit> tagged = page.stream().filter(hit -> !hit.tags().isEmpty()).toList();
          Iterator<List<Hit>> shadowers = Guards.shadowers(view, tagged, 1).iterator();
          for (Hit hit : page) {
            if (hit.tags().isEmpty() || !shadowers.next().isEmpty()) {
              total.incrementAndGet();
              if (hit.id() > after && listed.size() <= paging.limit()) {
                listed.add(hit);
              }
            }
          }
        });
    Iterator<List<Hit>> shadowers = Guards.shadowers(view, listed, SHADOWERS).iterator();
    List<UnreachableItem> conflicts =
        listed.stream().map(hit -> new UnreachableItem(hit, shadowers.next())).toList();
    return paging.page(
        total.get(), conflicts, "conflict", conflict -> List.of(conflict.hit().id()));
  }
}
