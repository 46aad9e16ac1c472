package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.layers.Coverage;
import io.multikey.catalog.layers.Explained;
import io.multikey.catalog.view.View;
import io.multikey.document.Document;
import io.multikey.document.Merge;
import io.multikey.document.Syntax;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The merged document of a context, or why there is none.
 *
 * @param layers strongest first; after a 409, those that are in the way
 * @param unlisted how many more fields there are
 */
public record MergedView(
    int status,
    @Nullable String why,
    List<Field> fields,
    long unlisted,
    List<Card> layers,
    String yaml) {
  private static final int FIELDS = 500;
  private static final int VALUE_CHARS = 300;
  private static final int DOCUMENT_CHARS = 50_000;

  /** A value, the layer that gave it, and those that it overrides. */
  public record Field(String path, String value, Anchor layer, List<Anchor> overrides) {}

  static MergedView of(View view, SectionPaths place, TagList context) {
    try {
      Explained merged = Explained.of(view, context);
      List<Card> layers = new ArrayList<>(Card.of(place, view, merged.layers()));
      JsonNode document = merged.result().document();
      Map<String, Merge.Origin> origins = new TreeMap<>(merged.result().origins());
      List<Field> fields =
          origins.entrySet().stream()
              .limit(FIELDS)
              .map(
                  each ->
                      new Field(
                          dotted(each.getKey()),
                          shown(document.at(each.getKey())),
                          layers.get(each.getValue().layer()).anchor(),
                          each.getValue().overrides().stream()
                              .map(number -> layers.get(number).anchor())
                              .toList()))
              .toList();
      Collections.reverse(layers);
      String yaml = new String(Document.write(document, Syntax.YAML, view::retain), UTF_8);
      return new MergedView(
          200,
          null,
          fields,
          origins.size() - fields.size(),
          layers,
          Wording.cut(yaml, DOCUMENT_CHARS));
    } catch (Refusal e) {
      if (!Coverage.isOutcome(e)) {
        throw e;
      }
      return new MergedView(
          e.code().status(),
          e.detail(),
          List.of(),
          0,
          Card.of(place, view, e.fact(Fact.LAYERS).orElse(List.of())),
          "");
    }
  }

  public long count() {
    return layers.size();
  }

  private static String dotted(String pointer) {
    StringJoiner path = new StringJoiner(".");
    for (JsonPointer rest = JsonPointer.compile(pointer); !rest.matches(); rest = rest.tail()) {
      path.add(rest.getMatchingProperty());
    }
    return path.toString();
  }

  private static String shown(JsonNode value) {
    return Wording.cut(value.toString(), VALUE_CHARS);
  }
}
