package io.multikey.catalog.vocabulary;

import io.multikey.catalog.graph.Decoders;
import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.graph.TagGraph;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.Upserted;
import io.multikey.model.Declaration.Link;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import java.util.List;
import java.util.function.Predicate;

/** States and removes links. */
public final class Links {
  private Links() {}

  /** Adds a link, unless it already stands. Metadata of a known type must be of that type. */
  public static Upserted<Link> state(Draft draft, Statement typed) {
    Settings settings = draft.rules().settings();
    Statement statement = typed.map(settings::fold, settings::fold);
    Decoders.check(statement);
    return add(draft, statement);
  }

  /** Adds a link that was stated before, under the rules for cycles and identifiers only. */
  public static Upserted<Link> add(Draft draft, Statement statement) {
    TagGraph graph = draft.rules().graph();
    Link existing = graph.link(statement);
    if (existing != null) {
      return new Upserted<>(existing, false);
    }
    if (Inference.isRule(statement)) {
      checkAcyclic(graph.inference(), statement);
    }
    Identifier identifier = Identifier.in(statement);
    if (identifier != null && identifier.unique()) {
      checkFree(graph, identifier, statement.tag());
    }
    return new Upserted<>(draft.declare(id -> new Link(id, statement)), true);
  }

  public static Link remove(Draft draft, long id) {
    Link link = require(draft, id);
    TagGraph before = draft.rules().graph();
    draft.retract(link);
    if (Inference.isRule(link.statement())) {
      // Two names may have shared an identifier as one tag, and be two tags now.
      for (Identifier identifier : before.identifiers(link.statement().tag())) {
        List<Tag> holders = draft.rules().graph().identifiedBy(identifier);
        if (identifier.unique() && holders.size() > 1) {
          throw Identities.conflict(
              "Without this link, " + identifier + " would identify", holders);
        }
      }
    }
    return link;
  }

  public static Link require(IndexView view, long id) {
    Link link = view.rules().graph().link(id);
    if (link == null) {
      throw new Refusal(ErrorCode.NOT_FOUND, "No link has the id " + id);
    }
    return link;
  }

  public static Page<Link> list(IndexView view, LinkFilter filter, Paging paging) {
    Predicate<Link> passes = filter.in(view.rules().settings());
    return paging.pageOf(view.rules().graph().links().stream().filter(passes).toList(), "link");
  }

  private static void checkAcyclic(Inference inference, Statement rule) {
    List<Tag> cycle = inference.cycleWith(rule);
    if (!cycle.isEmpty()) {
      List<String> names = cycle.stream().map(Tag::name).toList();
      throw new Refusal(
              ErrorCode.CYCLE, "This link would close a cycle: " + String.join(" -> ", names))
          .with(Fact.CYCLE, cycle);
    }
  }

  private static void checkFree(TagGraph graph, Identifier identifier, Tag tag) {
    for (Tag holder : graph.identifiedBy(identifier)) {
      if (!holder.equals(graph.inference().canonical(tag))) {
        throw Identities.conflict(identifier + " would identify", List.of(holder, tag));
      }
    }
  }
}
