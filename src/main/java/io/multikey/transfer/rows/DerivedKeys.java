package io.multikey.transfer.rows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Digest;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.transfer.json.JsonBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys of rows that have none.
 *
 * <p>A second import must find a row again, also if an earlier release made the first. So a row has
 * the key of what the first release read of it, unless that left out content, or an earlier row
 * that differs has that key; then its key comes from all its cells. To know this takes up to 24
 * bytes a row.
 */
public final class DerivedKeys {
  /** A slot has the rest of its bits from the key, and these from the first row that had it. */
  private static final long OF_THE_ROW = 0xFFFF;

  private static final Key OF_NOTHING = Row.derivedKey(TagList.EMPTY, Details.NONE, null, null);

  private final Choices choices;
  private final LongConsumer memory;
  private long[] slots = new long[64];
  private int taken;
  private Origin.Cells trust = Origin.Cells.EXACT;
  private List<String> headers = List.of();
  private List<String> spelt = List.of();

  /** The memory is asked for each further amount, and may refuse it. */
  public DerivedKeys(Choices choices, LongConsumer memory) {
    this.choices = choices;
    this.memory = memory;
  }

  void beginFile(Origin origin) {
    trust = origin.cells();
  }

  /**
   * @param cells none if the first release would have lost some of them
   * @param content the key of what the row is read as now
   * @param rest its other cells
   */
  Key of(List<String> names, List<JsonNode> cells, Key content, String rest) {
    Key whole = rest.isEmpty() ? content : new Key(Digest.of(content + "\0" + rest).toString());
    Key first = choices.columns().isEmpty() ? asAtFirst(names, cells) : OF_NOTHING;
    return !first.equals(OF_NOTHING) && isFirstWith(first, whole) ? first : whole;
  }

  private Key asAtFirst(List<String> names, List<JsonNode> cells) {
    if (!names.equals(headers)) {
      headers = names;
      spelt = names.stream().map(Field::spelling).toList();
    }
    TagCells cutter = new TagCells(choices.split(), null, trust != Origin.Cells.OWN);
    Map<String, JsonNode> filled = new HashMap<>();
    List<Tag> tags = new ArrayList<>();
    try {
      for (int i = 0; i < cells.size(); i++) {
        JsonNode cell =
            trust == Origin.Cells.TIDIED || trust == Origin.Cells.QUOTED
                ? TextNode.valueOf(Text.unixLines(Text.trim(cells.get(i).asText())))
                : cells.get(i);
        if (cell.isNull() || "".equals(cell.textValue())) {
          continue;
        }
        filled.put(spelt.get(i), cell);
        tags.addAll(
            spelt.get(i).equals("tags") || spelt.get(i).equals("tag")
                ? cutter.read(cell)
                : List.of());
      }
      Function<String, @Nullable String> text =
          name -> filled.containsKey(name) ? filled.get(name).asText() : null;
      Bytes bytes = JsonBytes.read("value", filled.get("value"), text.apply("valuebase64"));
      String type = text.apply("contenttype");
      return Row.derivedKey(
          TagList.copyOf(tags),
          new Details(
              text.apply(filled.containsKey("name") ? "name" : "title"),
              text.apply("description"),
              text.apply("type")),
          bytes == null ? null : Value.of(bytes),
          type == null ? null : new ContentType(type, text.apply("contentencoding")));
    } catch (Refusal failedThen) {
      return OF_NOTHING;
    }
  }

  /** Whether this row, or one that equals it, was the first with this key. */
  private boolean isFirstWith(Key key, Key row) {
    long entry = (bitsOf(key) & ~OF_THE_ROW) | (bitsOf(row) & OF_THE_ROW);
    int slot = slotOf(entry, slots);
    if (slots[slot] != 0) {
      return slots[slot] == entry;
    }
    slots[slot] = entry;
    if (++taken > slots.length / 3 * 2) {
      memory.accept(2L * Long.BYTES * slots.length);
      long[] larger = new long[2 * slots.length];
      Arrays.stream(slots)
          .filter(each -> each != 0)
          .forEach(each -> larger[slotOf(each, larger)] = each);
      memory.accept((long) -Long.BYTES * slots.length);
      slots = larger;
    }
    return true;
  }

  private static int slotOf(long entry, long[] table) {
    int slot = (int) (entry >>> 32) & (table.length - 1);
    while (table[slot] != 0 && (table[slot] & ~OF_THE_ROW) != (entry & ~OF_THE_ROW)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private static long bitsOf(Key derived) {
    return UUID.fromString(derived.text()).getLeastSignificantBits();
  }
}
