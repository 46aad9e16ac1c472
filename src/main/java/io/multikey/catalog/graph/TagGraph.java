package io.multikey.catalog.graph;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Declaration.Link;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;
import org.pcollections.TreePMap;

/** All the links of a section. Immutable; adding one costs a logarithm of their number. */
public final class TagGraph {
  public static final TagGraph EMPTY =
      new TagGraph(
          TreePMap.empty(),
          HashTreePMap.empty(),
          new Multimap<>(),
          new Multimap<>(),
          Inference.NONE);

  private final TreePMap<Long, Link> byId;
  private final PMap<Statement, Link> byStatement;
  private final Multimap<Tag, Long> byTag;
  private final Multimap<String, Long> byIdentifier;
  private final Inference inference;

  private TagGraph(
      TreePMap<Long, Link> byId,
      PMap<Statement, Link> byStatement,
      Multimap<Tag, Long> byTag,
      Multimap<String, Long> byIdentifier,
      Inference inference) {
    this.byId = byId;
    this.byStatement = byStatement;
    this.byTag = byTag;
    this.byIdentifier = byIdentifier;
    this.inference = inference;
  }

  /** This graph with the link present or absent. */
  public TagGraph with(Link link, boolean present) {
    Statement statement = link.statement();
    Identifier identifier = Identifier.in(statement);
    Multimap<Tag, Long> named = byTag;
    for (Tag tag : statement.tags()) {
      named = named.with(tag, link.id(), present);
    }
    return new TagGraph(
        present ? byId.plus(link.id(), link) : byId.minus(link.id()),
        present ? byStatement.plus(statement, link) : byStatement.minus(statement),
        named,
        identifier == null
            ? byIdentifier
            : byIdentifier.with(identifier.toString(), link.id(), present),
        Inference.isRule(statement) ? inference.with(link, present) : inference);
  }

  public Inference inference() {
    return inference;
  }

  /** Oldest first. */
  public Collection<Link> links() {
    return byId.values();
  }

  public @Nullable Link link(long id) {
    return byId.get(id);
  }

  public @Nullable Link link(Statement statement) {
    return byStatement.get(statement);
  }

  /** The identifiers of a tag under any of its names, oldest first. */
  public List<Identifier> identifiers(Tag tag) {
    Set<Tag> names = inference.synonyms(tag);
    return names.stream()
        .flatMap(name -> byTag.get(name).stream())
        .sorted()
        .map(this::statement)
        .filter(statement -> names.contains(statement.tag()))
        .map(Identifier::in)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  /** The tags that have this identifier, each under its canonical name. */
  public List<Tag> identifiedBy(Identifier identifier) {
    return byIdentifier.get(identifier.toString()).stream()
        .map(id -> inference.canonical(statement(id).tag()))
        .distinct()
        .toList();
  }

  /** The links that have this tag in any field, oldest first. */
  public List<Link> naming(Tag tag) {
    return byTag.get(tag).stream().map(id -> requireNonNull(byId.get(id))).toList();
  }

  private Statement statement(long id) {
    return requireNonNull(byId.get(id)).statement();
  }
}
