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
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.Settings;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.syntax.FreeText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One item.
 *
 * @param moreAddresses whether it may have addresses beside those listed
 * @param shadowing if it has tags and no address, the search that shows why
 * @param text the value, if it can be edited as text
 * @param layer whether it may be a layer of configuration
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
    @Nullable Moment expires,
    Preview preview,
    @Nullable String text,
    Review.@Nullable Fault fault,
    boolean writeOnce,
    boolean layer,
    String merged,
    VersionList versions,
    List<Address> addresses,
    boolean moreAddresses,
    @Nullable String shadowing,
    List<Card> related) {
  private static final int ADDRESSES = 8;
  private static final int RELATED = 6;

  /** An edit is stored as UTF-8. */
  private static final Pattern OTHER_CHARSET = Pattern.compile("(?i)charset=\"?+(?!utf-?8)");

  /** An address of the item, with the route that pins and unpins it. */
  public record Address(Anchor tester, String api, boolean pinned) {}

  static ItemPage of(View view, SectionPaths place, Key key, VersionList versions) {
    Hit hit = ItemWrites.require(view, key);
    Item item = view.item(hit);
    ShortestAddresses shortest = ShortestAddresses.of(view, hit);
    boolean shadowed =
        shortest.complete() && shortest.addresses().isEmpty() && !hit.tags().isEmpty();
    Entry entry = item.size() <= Limits.CHUNK ? view.entry(hit) : null;
    Preview preview = Preview.of(place, item, () -> entry);
    String text =
        preview.image() || OTHER_CHARSET.matcher(item.contentType().text()).find()
            ? null
            : Preview.textOf(item, () -> entry);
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
        item.expiresAt() == null ? null : Moment.of(item.expiresAt()),
        preview,
        text,
        text == null ? null : Review.Fault.in(text, text, item.contentType()),
        view.rules().settings().values() == Settings.Values.WRITE_ONCE,
        ConflictsPage.mayBeLayer(view, item),
        place.address(item.tags(), Asking.MERGED).href(),
        versions,
        addresses(view, place, hit, shortest),
        !shortest.complete() || shortest.addresses().size() > ADDRESSES,
        shadowed ? place.carrying(hit.tags()) : null,
        related(view, place, hit));
  }

  public boolean editable() {
    return text != null && !writeOnce && TextDiff.takes(text);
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
