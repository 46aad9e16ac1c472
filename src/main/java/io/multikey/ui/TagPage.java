package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.graph.Decoder;
import io.multikey.catalog.graph.Decoders;
import io.multikey.catalog.view.View;
import io.multikey.catalog.vocabulary.TagProfile;
import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Query;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.syntax.PercentEncoding;
import io.multikey.transfer.json.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One tag.
 *
 * @param stored how many of the items have this very name, and so change with a rename
 * @param implies all that follows from it, however indirectly
 * @param unlisted how many of its links are beyond the page's room
 */
public record TagPage(
    String name,
    String api,
    String search,
    long count,
    long stored,
    List<Anchor> aliases,
    List<Anchor> implies,
    List<Relation> relations,
    List<Datum> metadata,
    long unlisted,
    List<String> types) {
  private static final int LINKS = 200;

  /** A stated relation in which the tag takes part. */
  public record Relation(
      Anchor tag, String relation, Anchor related, @Nullable String context, String api) {}

  /** A piece of metadata about the tag. */
  public record Datum(
      String relation, String data, @Nullable String type, @Nullable String context, String api) {}

  static TagPage of(View view, SectionPaths place, Tag typed) {
    TagProfile profile = TagProfile.ofKnown(view, typed);
    Tag tag = profile.tag();
    List<Declaration.Link> links =
        view.rules().graph().naming(tag).stream()
            .filter(
                link ->
                    tag.equals(link.statement().tag()) || tag.equals(link.statement().related()))
            .sorted(Comparator.comparingLong(Declaration.Link::id))
            .toList();
    List<Relation> relations = new ArrayList<>();
    List<Datum> metadata = new ArrayList<>();
    for (Declaration.Link link : links.subList(0, Math.min(LINKS, links.size()))) {
      Statement said = link.statement();
      String api = place.api() + "/links/" + link.id();
      String relation = said.relation().name();
      if (said.related() != null) {
        relations.add(
            new Relation(
                place.tag(said.tag()),
                relation,
                place.tag(said.related()),
                name(said.context()),
                api));
      } else {
        metadata.add(new Datum(relation, data(said), name(said.type()), name(said.context()), api));
      }
    }
    return new TagPage(
        tag.name(),
        place.api() + "/tags/" + PercentEncoding.encode(tag.name()),
        place.carrying(List.of(tag)),
        profile.count(),
        view.count(Query.tag(tag)),
        profile.aliases().stream().map(place::tag).toList(),
        profile.implies().stream().map(place::tag).toList(),
        relations,
        metadata,
        Math.max(0, links.size() - LINKS),
        Decoders.ALL.stream().map(Decoder::type).toList());
  }

  private static @Nullable String name(@Nullable Tag tag) {
    return tag == null ? null : tag.name();
  }

  private static String data(Statement statement) {
    JsonNode decoded = Decoders.decode(statement);
    if (decoded != null) {
      return decoded.isTextual() ? decoded.asText() : new String(Json.toBytes(decoded), UTF_8);
    }
    Bytes data = requireNonNull(statement.data());
    return requireNonNullElse(data.text(), Wording.size(data.size()) + " of binary data");
  }
}
