package io.multikey.ui;

import io.multikey.catalog.addresses.Match;
import io.multikey.http.schema.Urls;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
import io.multikey.syntax.FreeText;
import io.multikey.syntax.PercentEncoding;
import java.util.List;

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
    return new Anchor(
        AddressSyntax.print(address),
        page("address")
            .with("tags", FreeText.print(address))
            .with("match", match == Match.UNIQUE ? null : Words.of(match))
            .text());
  }
}
