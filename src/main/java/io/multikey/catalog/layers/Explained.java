package io.multikey.catalog.layers;

import io.multikey.catalog.addresses.Layer;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.View;
import io.multikey.document.Document;
import io.multikey.document.Merge;
import io.multikey.model.Head;
import io.multikey.model.Hit;
import io.multikey.model.TagList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The document of a context, with where each value came from.
 *
 * @param layers weakest first, as the origins number them
 */
public record Explained(List<Hit> layers, Merge.Result result) {
  private static final Memo NOTHING_KEPT =
      new Memo() {
        @Override
        public <T> @Nullable T get(Head head, Record key, Class<T> type) {
          return null;
        }

        @Override
        public void put(Head head, Record key, Object result, long weight) {
          // This is asked for too seldom.
        }
      };

  /** Refuses with a 404 or a 409 if there is no such document. */
  public static Explained of(View view, TagList context) {
    Stack stack = Stack.of(view, context, List.of());
    List<Document> documents = new Merger(view, NOTHING_KEPT).check(stack);
    return new Explained(
        stack.layers().stream().map(Layer::hit).toList(), Merging.merged(view, stack, documents));
  }
}
