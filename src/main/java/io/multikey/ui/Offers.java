package io.multikey.ui;

import io.multikey.catalog.addresses.Spelling;
import io.multikey.catalog.search.ListedItem;
import io.multikey.catalog.search.Listing;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.View;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What else a search may have meant.
 *
 * @param tags searches with a near tag in place of one that no item carries
 * @param named the first items whose name holds the words, and {@code byName} the search for all of
 *     them
 */
public record Offers(List<Anchor> tags, List<Card> named, long total, @Nullable Anchor byName) {
  private static final int WORDS = 4;
  private static final int NAMED = 5;

  static Offers of(View view, SectionPaths place, Search search, boolean found) {
    List<Tag> words = new ArrayList<>();
    for (Query part : search.query().conjuncts()) {
      if (part instanceof Query.AnyOf any) {
        words.addAll(any.tags());
      }
    }
    List<Anchor> tags = new ArrayList<>();
    for (Tag word : found ? List.<Tag>of() : words.subList(0, Math.min(WORDS, words.size()))) {
      if (view.count(view.rules().interpret(Query.tag(word))) == 0) {
        Spelling.nearAndLonger(view, view.rules().settings().fold(word))
            .forEach(
                near ->
                    tags.add(
                        new Anchor(
                            near.name(),
                            search
                                .without(Query.tag(word))
                                .and(Query.tag(near))
                                .href(place)
                                .text())));
      }
    }
    if (words.isEmpty()
        || words.size() < search.query().conjuncts().size()
        || search.name() != null) {
      return new Offers(tags, List.of(), 0, null);
    }
    String name = words.stream().map(Tag::name).collect(Collectors.joining(" "));
    Search byName = search.asking(Query.all()).named(name);
    Page<ListedItem> named =
        new Listing(new Paging(NAMED, null), null)
            .search(view, byName.withFilter(), search.order());
    return new Offers(
        tags,
        found ? List.of() : named.each(each -> Card.of(place, each.item())),
        named.total(),
        named.total() == 0 ? null : new Anchor(name, byName.href(place).text()));
  }
}
