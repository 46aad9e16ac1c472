package io.multikey.catalog.layers;

import io.multikey.catalog.addresses.Layer;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.View;
import io.multikey.document.Document;
import io.multikey.document.Merge;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Hit;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Reads and merges stacks within one view. It remembers what it has read, for the many contexts of
 * a coverage.
 */
final class Merger {
  /** Of the documents of one stack, and of those that are remembered. */
  private static final long MAX_WEIGHT = 24 << 20;

  private record State(long id, long stamp) {}

  private record Pair(long first, long second, Set<String> profiles) {}

  private final View view;
  private final Memo memo;
  private final Map<Long, Document> read = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Pair> agreeing = new HashSet<>();
  private long weight;

  Merger(View view, Memo memo) {
    this.view = view;
    this.memo = memo;
  }

  /** The stack's documents, once they are known to merge. Refuses with a 404 or a 409 otherwise. */
  List<Document> check(Stack stack) {
    List<Layer> layers = stack.layers();
    if (layers.isEmpty()) {
      throw new Refusal(
          ErrorCode.NOT_FOUND,
          "No layer fits this context. A layer is an item whose tags are all in the context, so one"
              + " without tags fits every context");
    }
    if (layers.size() > Stack.MAX_LAYERS) {
      throw tooMuch("More than " + Stack.MAX_LAYERS + " layers fit this context", layers);
    }
    List<Document> documents = new ArrayList<>();
    long total = 0;
    for (Layer layer : layers) {
      documents.add(document(layer.hit()));
      total += documents.get(documents.size() - 1).weight();
      if (total > MAX_WEIGHT) {
        throw tooMuch(
            "The layers that fit this context have too much in them: about 100,000 values is the"
                + " most",
            layers);
      }
    }
    for (int second = 1; second < layers.size(); second++) {
      for (int first = 0; first < second; first++) {
        if (!layers.get(second).isAbove(layers.get(first))) {
          checkPair(stack, documents, first, second);
        }
      }
    }
    return documents;
  }

  static Merge merge(Stack stack, List<Document> documents, IntStream numbers) {
    Merge merge = new Merge();
    numbers.forEach(number -> merge.add(documents.get(number), stack.profiles(), number));
    return merge;
  }

  /**
   * Two unordered layers conflict if it matters which goes first, even after all that is above
   * both.
   */
  private void checkPair(Stack stack, List<Document> documents, int first, int second) {
    Layer a = stack.layers().get(first);
    Layer b = stack.layers().get(second);
    Pair pair = new Pair(a.hit().id(), b.hit().id(), stack.profiles());
    if (agreeing.contains(pair)) {
      return;
    }
    view.deadline().check();
    Merge one = merge(stack, documents, IntStream.of(first, second));
    Merge other = merge(stack, documents, IntStream.of(second, first));
    if (one.differenceFrom(other).isEmpty()) {
      agreeing.add(pair);
      return;
    }
    for (int later = second + 1; later < documents.size(); later++) {
      if (stack.layers().get(later).isAbove(a) && stack.layers().get(later).isAbove(b)) {
        one.add(documents.get(later), stack.profiles(), later);
        other.add(documents.get(later), stack.profiles(), later);
      }
    }
    one.differenceFrom(other)
        .ifPresent(
            path -> {
              throw new Refusal(
                      ErrorCode.AMBIGUOUS,
                      "The layers "
                          + describe(a)
                          + " and "
                          + describe(b)
                          + " give "
                          + path
                          + " different values, and neither is above the other. Make them agree,"
                          + " set it in a layer with the tags of both, or list their dimensions in"
                          + " the section's 'precedence'")
                  .with(Fact.PATH, path)
                  .with(Fact.LAYERS, List.of(a.hit(), b.hit()));
            });
  }

  private Document document(Hit hit) {
    Document document = read.get(hit.id());
    if (document != null) {
      return document;
    }
    State state = new State(hit.id(), hit.stamp());
    document = memo.get(view.head(), state, Document.class);
    if (document == null) {
      document = parse(hit);
      memo.put(view.head(), state, document, document.weight());
    }
    // Room for the document, and for a merge of it.
    view.retain(2 * document.weight());
    weight += document.weight();
    read.put(hit.id(), document);
    for (Iterator<Document> oldest = read.values().iterator();
        weight > MAX_WEIGHT && read.size() > 1;
        oldest.remove()) {
      long freed = oldest.next().weight();
      weight -= freed;
      view.retain(-2 * freed);
    }
    return document;
  }

  private Document parse(Hit hit) {
    List<Long> id = List.of(hit.id());
    Entry entry =
        hit.size() > Document.MAX_BYTES
            ? new Entry(view.stored().items(id).get(0), null)
            : view.stored().entries(id).get(0);
    view.retain(Document.memoryToRead(hit.size()));
    try {
      return Document.read(entry);
    } catch (Refusal e) {
      throw e.as(ErrorCode.NOT_MERGEABLE)
          .at(
              "Mend the item "
                  + Text.quote(hit.key().text())
                  + " "
                  + hit.tags()
                  + ", or give it a tag that is not in this context")
          .with(Fact.OTHER, hit)
          .with(Fact.LAYERS, List.of(hit));
    } finally {
      view.retain(-Document.memoryToRead(hit.size()));
    }
  }

  private static Refusal tooMuch(String cause, List<Layer> layers) {
    return new Refusal(
            ErrorCode.NOT_MERGEABLE,
            cause + ". Give those that are not meant for it a tag that it lacks")
        .with(Fact.LAYERS, layers.stream().limit(10).map(Layer::hit).toList());
  }

  private static String describe(Layer layer) {
    return Text.quote(layer.hit().key().text()) + " " + layer.hit().tags();
  }
}
