package io.multikey.http;

import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.values.Pieces;
import io.multikey.catalog.values.ValueReader;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.JsonParts;
import io.multikey.transfer.json.LargeValue;
import java.util.List;
import java.util.function.Function;

/**
 * A response's body with large values in it, which is read as the client takes it.
 *
 * @param length or -1 if that is not known beforehand
 * @param held the size of what it has in memory from the start
 * @param items whose values it reads
 */
public record StreamedBody(
    long length,
    long held,
    SectionName section,
    List<Item> items,
    Function<LargeValues, Pieces> source) {
  /** The bytes of a value from one offset up to another. */
  public static StreamedBody of(SectionName section, Entry entry, long from, long to) {
    return new StreamedBody(
        to - from,
        0,
        section,
        List.of(entry.item()),
        values -> values.reader(section, entry).range(from, to));
  }

  /** JSON that has large values. One above the limit for JSON is left out. */
  public static StreamedBody of(JsonParts json) {
    List<LargeValue> large = json.largeValues();
    SectionName section = large.get(0).section();
    return new StreamedBody(
        -1,
        json.size() + 3L * ValueReader.WINDOW,
        section,
        large.stream().map(each -> each.entry().item()).toList(),
        values ->
            json.filled(
                each ->
                    each.entry().item().size() > values.limits().inMemory()
                        ? null
                        : values.reader(section, each.entry())));
  }

  /** One read is on its way to the client, in a copy of Netty's, while the next is made. */
  long memory() {
    return held
        + (length < 0 ? 3L * ValueReader.WINDOW : Math.min(2 * length, 3L * ValueReader.WINDOW));
  }
}
