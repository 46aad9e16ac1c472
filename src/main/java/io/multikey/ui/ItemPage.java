package io.multikey.ui;

import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.ShortestAddresses;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.search.Listing;
import io.multikey.catalog.view.Paging;
import io.multikey.catalog.view.PinSet;
import io.multikey.catalog.view.View;
import io.multikey.http.schema.Urls;
import io.multikey.model.Details;
import io.multikey.model.EntityTag;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.json.Json;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One item.
 *
 * @param moreAddresses whether it may have addresses beside those listed
 * @param shadowing if it has tags and no address, the search that shows why
 */
public record ItemPage(
    Card card,
    String key,
    Details details,
    String tagText,
    String api,
    String etag,
    long revision,
    Moment created,
    Moment updated,
    Preview preview,
    List<Address> addresses,
    boolean moreAddresses,
    @Nullable String shadowing,
    List<Card> related) {
  private static final int ADDRESSES = 8;
  private static final int RELATED = 6;

  /** An address of the item, with the route that pins and unpins it. */
  public record Address(Anchor tester, String api, boolean pinned) {}

  /** A time for machines, and for people until a script has put it in their zone. */
  public record Moment(String iso, String text) {
    static Moment of(Instant time) {
      String iso = Json.time(time);
      return new Moment(iso, iso.replaceFirst("T(..:..).*", " $1 UTC"));
    }
  }

  static ItemPage of(View view, SectionPaths place, Key key) {
    Hit hit = ItemWrites.require(view, key);
    Item item = view.item(hit);
    ShortestAddresses shortest = ShortestAddresses.of(view, hit);
    boolean shadowed =
        shortest.complete() && shortest.addresses().isEmpty() && !hit.tags().isEmpty();
    return new ItemPage(
        Card.of(place, item),
        key.text(),
        item.details(),
        FreeText.print(item.tags()),
        Urls.item(place.section(), key),
        EntityTag.of(item).toString(),
        item.version().revision(),
        Moment.of(item.createdAt()),
        Moment.of(item.updatedAt()),
        Preview.of(place, item, () -> view.entry(hit)),
        addresses(view, place, hit, shortest),
        !shortest.complete() || shortest.addresses().size() > ADDRESSES,
        shadowed ? place.carrying(hit.tags()) : null,
        related(view, place, hit));
  }

  /** The shortest addresses, and any longer one that is pinned. */
  private static List<Address> addresses(
      View view, SectionPaths place, Hit hit, ShortestAddresses shortest) {
    Map<Set<Tag>, TagList> listed = new LinkedHashMap<>();
    shortest.addresses().stream()
        .limit(ADDRESSES)
        .forEach(each -> listed.put(Set.copyOf(each), each));
    PinSet pins = view.rules().pins();
    pins.all().stream()
        .filter(pin -> pin.key().equals(hit.key()))
        .forEach(pin -> listed.putIfAbsent(Set.copyOf(pin.address()), pin.address()));
    return listed.values().stream()
        .map(
            each ->
                new Address(
                    place.address(each, Match.UNIQUE), place.pin(each), pins.at(each) != null))
        .toList();
  }

  private static List<Card> related(View view, SectionPaths place, Hit hit) {
    return new Listing(new Paging(RELATED, null), null)
        .sharing(view, hit.tags(), new Query.Not(new Query.HasKey(hit.key()))).entries().stream()
            .map(each -> Card.of(place, each.item()))
            .toList();
  }
}
