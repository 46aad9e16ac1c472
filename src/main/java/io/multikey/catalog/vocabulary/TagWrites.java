package io.multikey.catalog.vocabulary;

import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.graph.WellKnown;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.model.Declaration.Link;
import io.multikey.model.ErrorCode;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;

/** Writes to a tag wherever it is stored. They touch stored tags only, and follow no rule. */
public final class TagWrites {
  /** How many items and links a write changed. */
  public record Changed(long items, long links) {}

  private TagWrites() {}

  /** Renames a tag, or merges it into one that exists. Its links come along. */
  public static Changed rename(Draft draft, Tag typedFrom, Tag typedTo) {
    Tag from = draft.rules().settings().fold(typedFrom);
    Tag to = draft.rules().settings().fold(typedTo);
    List<Link> links = draft.rules().graph().naming(from);
    if (links.isEmpty() && draft.index().find(Query.tag(from), 1).isEmpty()) {
      throw unknown(from);
    }
    if (from.equals(to)) {
      return new Changed(0, 0);
    }
    UnaryOperator<Tag> renamed = tag -> tag.equals(from) ? to : tag;
    long items = retag(draft, from, tags -> tags.map(renamed));
    // Renaming an item's tag "text" must not change the type of all text metadata.
    UnaryOperator<Statement> carried =
        statement -> statement.map(renamed, WellKnown.has(from) ? tag -> tag : renamed);
    List<Link> moved =
        links.stream()
            .filter(link -> !carried.apply(link.statement()).equals(link.statement()))
            .toList();
    moved.forEach(draft::retract);
    // Rules first: two names may share an identifier only through an alias.
    for (Link link :
        moved.stream()
            .sorted(Comparator.comparing(each -> !Inference.isRule(each.statement())))
            .toList()) {
      Statement statement = carried.apply(link.statement());
      // A rule between the two names has done its job once they are one.
      if (!(Inference.isRule(statement) && statement.tag().equals(statement.related()))) {
        Links.add(draft, statement);
      }
    }
    return new Changed(items, moved.size());
  }

  /** Takes a tag off every item. The items and the tag's links stay. */
  public static Changed remove(Draft draft, Tag typed) {
    Tag tag = draft.rules().settings().fold(typed);
    long items = retag(draft, tag, tags -> tags.minus(List.of(tag)));
    if (items == 0) {
      throw new Refusal(ErrorCode.NOT_FOUND, "No item stores the tag " + Text.quote(tag.name()));
    }
    return new Changed(items, 0);
  }

  static Refusal unknown(Tag tag) {
    return new Refusal(
        ErrorCode.NOT_FOUND, "No item or link has the tag " + Text.quote(tag.name()));
  }

  private static long retag(Draft draft, Tag tag, UnaryOperator<TagList> change) {
    int before = draft.changeCount();
    draft.forEachItem(
        Query.tag(tag),
        item -> draft.update(item, Content.of(item).with(change.apply(item.tags()))));
    return (long) draft.changeCount() - before;
  }
}
