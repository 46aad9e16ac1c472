package io.multikey.http;

import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.values.Pieces;
import io.multikey.catalog.values.ValueReader;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.JsonParts;
import io.multikey.transfer.json.LargeValue;
import java.util.List;
import java.util.function.Function;

/**
 * A response's body with large values in it, which is read as the client takes it.
 *
 * @param length or -1 if that is not known beforehand
 * @param memory what it takes while it is being sent
 * @param items whose values it reads
 */
public record StreamedBody(
    long length,
    long memory,
    SectionName section,
    List<Item> items,
    Function<LargeValues, Pieces> source) {
  /** One read is on its way to the client, also in a copy of Netty's, while the next is made. */
  private static final int COPIES = 3;

  /**
   * The bytes of a value from one offset up to another. Large reads are faster, and small ones
   * leave room for more clients.
   */
  public static StreamedBody of(Call call, Entry entry, long from, long to) {
    Transfers transfers = call.transfers();
    long free = Math.min(transfers.memory().free(), transfers.downloads().free());
    int window = (free > transfers.memory().limit() / 3 ? 4 : 1) * Limits.CHUNK;
    SectionName section = call.section();
    return new StreamedBody(
        to - from,
        COPIES * Math.min(to - from, window),
        section,
        List.of(entry.item()),
        values -> values.reader(section, entry).range(from, to, window));
  }

  /** JSON that has large values. One above the limit for JSON is left out. */
  static StreamedBody of(JsonParts json) {
    List<LargeValue> large = json.largeValues();
    SectionName section = large.get(0).section();
    // Each read is also held as text.
    return new StreamedBody(
        -1,
        json.size() + 2L * COPIES * ValueReader.WINDOW,
        section,
        large.stream().map(each -> each.entry().item()).toList(),
        values ->
            json.filled(
                each ->
                    each.entry().item().size() > values.limits().inMemory()
                        ? null
                        : values.reader(section, each.entry())));
  }
}
