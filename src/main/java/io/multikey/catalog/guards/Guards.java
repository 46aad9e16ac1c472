package io.multikey.catalog.guards;

import io.multikey.catalog.view.IndexView;
import io.multikey.model.Hit;
import io.multikey.model.Query;
import io.multikey.model.Settings;
import io.multikey.model.TagList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Finds items that stand against a guard, with two containment queries for each and no subsets. */
public final class Guards {
  private Guards() {}

  /** For each of the items, up to {@code limit} others that carry all its tags. */
  static List<List<Hit>> shadowers(IndexView view, List<Hit> items, int limit) {
    return others(view, items, view.rules()::carrying, limit);
  }

  /** For each of the items, up to {@code limit} others whose tags it carries. */
  static List<List<Hit>> shadowed(IndexView view, List<Hit> items, int limit) {
    return others(view, items, view.rules()::within, limit);
  }

  /**
   * The clashes that the guard forbids and in which these items take part, one for each at most.
   */
  public static List<Shadowing> clashes(
      IndexView view, Settings.Guard guard, List<Hit> items, boolean asShadowers) {
    List<Shadowing> clashes = new ArrayList<>();
    List<List<Hit>> above =
        guard == Settings.Guard.DISTINCT
            ? others(view, items, view.rules()::exactly, 1)
            : shadowers(view, items, 1);
    List<List<Hit>> below =
        asShadowers && guard == Settings.Guard.REACHABLE ? shadowed(view, items, 1) : null;
    for (int i = 0; i < items.size(); i++) {
      if (!above.get(i).isEmpty()) {
        clashes.add(new Shadowing(items.get(i), above.get(i).get(0)));
      } else if (below != null && !below.get(i).isEmpty()) {
        clashes.add(new Shadowing(below.get(i).get(0), items.get(i)));
      }
    }
    return clashes;
  }

  private static List<List<Hit>> others(
      IndexView view, List<Hit> items, Function<TagList, Query> query, int limit) {
    List<List<Hit>> found =
        view.index()
            .findEach(items.stream().map(item -> query.apply(item.tags())).toList(), limit + 1);
    List<List<Hit>> others = new ArrayList<>(items.size());
    for (int i = 0; i < items.size(); i++) {
      long own = items.get(i).id();
      others.add(found.get(i).stream().filter(other -> other.id() != own).limit(limit).toList());
    }
    return others;
  }
}
