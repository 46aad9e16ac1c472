package io.multikey.catalog.view;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.graph.TagGraph;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Query;
import io.multikey.model.Settings;
import io.multikey.model.Tag;
import io.multikey.model.Weights;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A section's declarations in force, and the queries that addresses come to under them. */
public record Rules(Settings settings, PinSet pins, TagGraph graph, long sizeInBytes) {
  public static final Rules NONE = new Rules(Settings.DEFAULT, PinSet.EMPTY, TagGraph.EMPTY, 0);

  public static Rules of(List<Declaration> declarations) {
    Rules rules = NONE;
    for (Declaration declaration : declarations) {
      rules = rules.with(declaration, true);
    }
    return rules;
  }

  /** The settings, and then the pins and links by id. */
  public List<Declaration> declarations() {
    return Stream.<Collection<? extends Declaration>>of(
            List.of(new Declaration.Configuration(settings)), pins.all(), graph.links())
        .<Declaration>flatMap(Collection::stream)
        .sorted(Comparator.comparingLong(Declaration::id))
        .toList();
  }

  public Inference inference() {
    return graph.inference();
  }

  /** The items that carry all these tags, by alias and implication too. */
  public Query carrying(Collection<Tag> tags) {
    List<Query> parts = new ArrayList<>(tags.size());
    for (Tag tag : tags) {
      parts.add(new Query.AnyOf(inference().expand(tag)));
    }
    return Query.and(parts);
  }

  /** The items that store all these tags, under any of their names. */
  public Query storing(Collection<Tag> tags) {
    return Query.and(tags.stream().map(tag -> new Query.AnyOf(inference().synonyms(tag))).toList());
  }

  /** The items that store these tags and no others, under any of their names. */
  public Query exactly(Collection<Tag> tags) {
    Set<Tag> names = new HashSet<>();
    tags.forEach(tag -> names.addAll(inference().synonyms(tag)));
    return Query.and(storing(tags), new Query.Within(names));
  }

  /** The items whose every tag is one of these, or follows from them. */
  public Query within(Collection<Tag> tags) {
    return new Query.Within(inference().carriedWith(tags));
  }

  /** A query as a user wrote it, in this section's case and with its rules spelt out. */
  public Query interpret(Query query) {
    return query.mapLeaves(this::interpretLeaf);
  }

  public Rules after(Change change) {
    return change.match(
        put -> this,
        delete -> this,
        declare -> with(declare.declaration(), true),
        retract -> with(retract.declaration(), false),
        drop -> NONE);
  }

  private Rules with(Declaration declaration, boolean present) {
    long sign = present ? 1 : -1;
    long size = sizeInBytes + sign * Weights.of(declaration);
    return declaration.match(
        configuration -> new Rules(configuration.settings(), pins, graph, sizeInBytes),
        pin -> new Rules(settings, pins.with(pin, present), graph, size),
        link -> new Rules(settings, pins, graph.with(link, present), size));
  }

  private Query interpretLeaf(Query leaf) {
    if (leaf instanceof Query.AnyOf any) {
      return Query.or(
          any.tags().stream().map(tag -> carrying(List.of(settings.fold(tag)))).toList());
    }
    if (leaf instanceof Query.Prefix prefix) {
      return Query.or(settings.foldPrefix(prefix.prefix()).stream().map(this::widened).toList());
    }
    if (leaf instanceof Query.Comparison c) {
      return widened(
          new Query.Comparison(
              settings.fold(c.dimension()),
              c.operator(),
              settings.fold(c.operand()),
              settings.orderOf(c.dimension())));
    }
    return leaf;
  }

  private Query widened(Query.TagPattern pattern) {
    List<Tag> derived =
        inference().derivable(pattern.prefix()).stream().filter(pattern.matcher()).toList();
    return derived.isEmpty()
        ? pattern
        : Query.or(List.of(pattern, new Query.AnyOf(inference().expand(derived))));
  }
}
