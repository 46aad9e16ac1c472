package io.multikey.catalog.layers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.addresses.Layer;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Memo;
import io.multikey.catalog.view.View;
import io.multikey.document.Document;
import io.multikey.document.Merge;
import io.multikey.document.Placeholders;
import io.multikey.document.Syntax;
import io.multikey.document.Trees;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Asks for the document of a context. It is kept under its stack of layers, so it outlives writes
 * to other items, and contexts with the same layers share it.
 */
public record Merging(TagList context, Syntax syntax, Merging.Form form) {
  /**
   * What is made of the layers. All but the first two order them as Spring does, unless the section
   * has a precedence.
   */
  public enum Form {
    DOCUMENT,
    /** With where each value came from. */
    EXPLAINED,
    SPRING_DOCUMENT,
    /** With its placeholders filled. */
    SPRING_FILLED,
    /** The array of property sources, which the client merges itself. */
    SPRING_SOURCES;

    List<String> precedence() {
      return this == DOCUMENT || this == EXPLAINED ? List.of() : Spring.PRECEDENCE;
    }
  }

  /** For its place in the tree, and its origin or its flat name. */
  private static final long BYTES_PER_VALUE = 500;

  private record Wanted(Stack stack, Syntax syntax, Form form) {}

  /** The answer if it is kept, for which only the index is needed. */
  public Optional<Merged> recall(IndexView view, Memo memo) {
    Wanted wanted = new Wanted(Stack.of(view, context, form.precedence()), syntax, form);
    return Optional.ofNullable(memo.get(view.head(), wanted, Merged.Outcome.class))
        .map(outcome -> new Merged(view.head().version(), outcome));
  }

  public Merged merge(View view, Memo memo) {
    Wanted wanted = new Wanted(Stack.of(view, context, form.precedence()), syntax, form);
    Merged.Outcome outcome = memo.get(view.head(), wanted, Merged.Outcome.class);
    if (outcome == null) {
      outcome = outcome(view, memo, wanted.stack());
      memo.put(view.head(), wanted, outcome, wanted.stack().weight() + outcome.body().size());
    }
    return new Merged(view.head().version(), outcome);
  }

  private Merged.Outcome outcome(View view, Memo memo, Stack stack) {
    try {
      List<Document> documents = new Merger(view, memo).check(stack);
      JsonNode tree =
          switch (form) {
            case DOCUMENT, SPRING_DOCUMENT -> merged(view, stack, documents).document();
            case EXPLAINED -> explained(stack, merged(view, stack, documents));
            case SPRING_FILLED ->
                Placeholders.filled(merged(view, stack, documents).document(), view::retain);
            case SPRING_SOURCES -> Spring.sources(stack, documents, view::retain);
          };
      return Merged.Outcome.of(Document.write(tree, syntax, view::retain));
    } catch (Refusal e) {
      if (!Coverage.isOutcome(e)) {
        throw e;
      }
      return Merged.Outcome.of(e);
    }
  }

  static Merge.Result merged(View view, Stack stack, List<Document> documents) {
    Merge.Result result =
        Merger.merge(stack, documents, IntStream.range(0, documents.size())).result();
    view.retain(BYTES_PER_VALUE * result.origins().size());
    return result;
  }

  private static JsonNode explained(Stack stack, Merge.Result result) {
    IntFunction<String> keyOf = number -> stack.layers().get(number).hit().key().text();
    ObjectNode reply = Trees.object().set("document", result.document());
    ArrayNode layers = reply.putArray("layers");
    for (Layer layer : stack.layers()) {
      layer
          .hit()
          .tags()
          .names()
          .forEach(layers.addObject().put("key", layer.hit().key().text()).putArray("tags")::add);
    }
    ObjectNode origins = reply.putObject("origins");
    result
        .origins()
        .forEach(
            (pointer, origin) -> {
              ArrayNode overrides =
                  origins
                      .putObject(pointer)
                      .put("key", keyOf.apply(origin.layer()))
                      .putArray("overrides");
              origin.overrides().forEach(number -> overrides.add(keyOf.apply(number)));
            });
    return reply;
  }
}
