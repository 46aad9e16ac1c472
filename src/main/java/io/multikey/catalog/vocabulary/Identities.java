package io.multikey.catalog.vocabulary;

import io.multikey.catalog.graph.Decoders;
import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.graph.TagGraph;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Upserted;
import io.multikey.model.Digest;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a tag by its identifiers, or creates it. */
public final class Identities {
  private static final Tag UUID_TYPE = new Tag("uuid");

  private Identities() {}

  /** The identifier that a name has in a namespace. */
  public static Identifier derived(String namespace, Tag name) {
    try {
      return new Identifier(
          UUID_TYPE, Digest.uuid5(Decoders.uuid(namespace), name.name()).toString());
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest("The namespace must be a UUID, not " + Text.quote(namespace));
    }
  }

  /**
   * The tag that the unique identifiers point to, or else the named one. It gets those it lacks.
   */
  public static Upserted<TagProfile> findOrCreate(
      Draft draft, @Nullable Tag typedName, List<Identifier> typed) {
    Settings settings = draft.rules().settings();
    TagGraph graph = draft.rules().graph();
    List<Identifier> identifiers =
        typed.stream().map(identifier -> identifier.in(settings)).toList();
    List<Identifier> unique = identifiers.stream().filter(Identifier::unique).toList();
    List<Tag> found =
        unique.stream()
            .flatMap(identifier -> graph.identifiedBy(identifier).stream())
            .distinct()
            .toList();
    if (found.size() > 1) {
      throw conflict("The identifiers point to", found);
    }
    if (identifiers.isEmpty() || (typedName == null && unique.isEmpty())) {
      throw Refusal.badRequest(
          "A tag needs a name and an identifier, or an identifier of type uuid, uri or oid");
    }
    if (typedName != null) {
      checkSameThing(graph, settings.fold(typedName), unique, found);
    }
    Tag tag =
        found.isEmpty()
            ? settings.fold(typedName != null ? typedName : new Tag(unique.get(0).toString()))
            : found.get(0);
    boolean created =
        found.isEmpty()
            && graph.identifiers(tag).isEmpty()
            && !TagProfile.of(draft, tag).isKnown(draft);
    for (Identifier identifier : identifiers) {
      if (!draft.rules().graph().identifiers(tag).contains(identifier)) {
        Links.state(draft, identifier.of(tag));
      }
    }
    return new Upserted<>(TagProfile.of(draft, tag), created);
  }

  static Refusal conflict(String cause, List<Tag> tags) {
    List<String> names = tags.stream().map(Tag::name).toList();
    return new Refusal(
            ErrorCode.IDENTIFIER_CONFLICT,
            cause
                + " different tags: "
                + names.stream().map(Text::quote).collect(Collectors.joining(" and ")))
        .with(Fact.TAGS, tags);
  }

  /** A name that has another identifier of the same unique type stands for something else. */
  private static void checkSameThing(
      TagGraph graph, Tag name, List<Identifier> unique, List<Tag> found) {
    List<Identifier> own = graph.identifiers(name);
    for (Identifier given : unique) {
      Optional<Identifier> other =
          own.stream()
              .filter(each -> each.type().equals(given.type()) && !unique.contains(each))
              .findFirst();
      if (other.isPresent() && !own.contains(given)) {
        throw new Refusal(
                ErrorCode.IDENTIFIER_CONFLICT,
                "The tag "
                    + Text.quote(name.name())
                    + " already has the identifier "
                    + other.get()
                    + ", not "
                    + given)
            .with(Fact.TAGS, Stream.concat(Stream.of(name), found.stream()).distinct().toList());
      }
    }
  }
}
