package io.multikey.ui;

import io.multikey.catalog.addresses.Match;
import io.multikey.http.schema.Urls;
import io.multikey.model.At;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.multikey.syntax.FreeText;
import io.multikey.syntax.PercentEncoding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pages of one section. */
public record SectionPaths(SectionName section) {
  public String name() {
    return section.text();
  }

  public String home() {
    return Urls.of("/ui/sections/" + section);
  }

  public String api() {
    return Urls.section(section);
  }

  String item(Key key) {
    return home() + "/items/" + PercentEncoding.encode(key.text());
  }

  String pin(TagList address) {
    return api() + "/pins/" + Urls.segment(address);
  }

  String rollback(At at, @Nullable Key key) {
    return new Href(api() + "/rollback")
        .with("at", at.toString())
        .with("key", key == null ? null : key.text())
        .text();
  }

  String comparison(long from, long to) {
    return page("history").with("from", Long.toString(from)).with("to", Long.toString(to)).text();
  }

  Href page(String name) {
    return new Href(home() + "/" + name);
  }

  Anchor tag(Tag tag) {
    return new Anchor(tag.name(), home() + "/tags/" + PercentEncoding.encode(tag.name()));
  }

  /** The search for the items that carry all these tags. */
  String carrying(List<Tag> tags) {
    return Search.ALL.asking(Query.and(tags.stream().map(Query::tag).toList())).href(this).text();
  }

  Anchor address(TagList address, Match match) {
    return address(address, Asking.of(match));
  }

  Anchor address(TagList address, Asking asking) {
    return new Anchor(
        AddressSyntax.print(address),
        asking.addTo(page("address").with("tags", FreeText.print(address))).text());
  }
}
