package io.multikey.catalog.view;

import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.Query;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One section at one revision, as far as its index knows it. For one thread, and only during the
 * call that hands it out.
 */
public interface IndexView {
  Head head();

  Rules rules();

  TagIndex index();

  /** The time budget of the request, for work that does not go through the index. */
  Deadline deadline();

  default long count(Query query) {
    return index().count(query);
  }

  /** How many different tags are in use, which the head of a draft or of the past does not know. */
  default long tagCount() {
    return index().tagCount();
  }

  /** Keys without an item are left out. */
  default Map<Key, Hit> byKeys(Collection<Key> keys) {
    return index().byKeys(keys);
  }

  default @Nullable Hit byKey(Key key) {
    return byKeys(List.of(key)).get(key);
  }

  /** Hands over all matches, oldest first, a bounded number at a time. */
  default void forEachPage(Query query, Consumer<List<Hit>> action) {
    index().forEachPage(query, 500, action);
  }
}
