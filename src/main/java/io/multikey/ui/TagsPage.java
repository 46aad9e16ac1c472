package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.search.Cloud;
import io.multikey.catalog.search.TagCount;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.View;
import io.multikey.model.Query;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tags in use. */
public record TagsPage(String prefix, String sort, List<Row> tags, Pager pager) {
  private static final int SIZE = 120;

  /** A tag, and how many items carry it. */
  public record Row(Anchor tag, long count) {}

  static TagsPage of(
      View view, SectionPaths place, @Nullable String typed, TagListing.Sort sort, Trail trail) {
    String prefix = requireNonNullElse(Text.filled(typed), "").stripLeading();
    Cloud unweighted = new Cloud(1, Cloud.Distribution.LINEAR);
    Page<TagCount> page =
        new TagListing(
                Query.all(), TagList.EMPTY, prefix, null, 0, sort, unweighted, trail.paging(SIZE))
            .list(view);
    return new TagsPage(
        prefix,
        Words.of(sort),
        page.entries().stream().map(each -> new Row(place.tag(each.tag()), each.count())).toList(),
        trail.pager(
            place.page("tags").with("prefix", prefix).with("sort", Words.of(sort)), page, SIZE));
  }
}
