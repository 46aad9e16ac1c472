package io.multikey.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.multikey.index.Outline;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.ContentType;
import io.multikey.model.Declaration;
import io.multikey.model.Details;
import io.multikey.model.Dimensions;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Retention;
import io.multikey.model.SectionName;
import io.multikey.model.Settings;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import io.multikey.model.ValueRef;
import io.multikey.model.Version;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored bytes must open in every later release, so these never change. */
class RecordsTest {
  private static final String STORED =
      "30ac02feffffffffffffffff0105e8076407012007026b02026203c3a9026e00027404782f7903ac"
          + "02feffffffffffffffff01ffffffffffffffffff01e8070207026b03110802026203c3a9026b0103"
          + "1209026102620000020002620261026204120a0261026202620261000000000310064c4f57455209"
          + "075354524943540a524541434841424c4505";

  private static final Tag A = new Tag("a");
  private static final Tag B = new Tag("b");
  private static final Version VERSION = new Version(300, -2);
  private static final Item ITEM =
      new Item(
          7,
          new Key("k"),
          TagList.named("b", "\u00e9"),
          new Details("n", null, "t"),
          new ContentType("x/y"),
          new ValueRef(3, null, ValueRef.IN_ROW),
          VERSION,
          Instant.ofEpochMilli(-1),
          Instant.ofEpochMilli(1000),
          null);
  private static final LogEntry ENTRY =
      new LogEntry(
          VERSION,
          5,
          Instant.ofEpochMilli(1000),
          Note.NONE,
          100,
          List.of(
              new Change.Put(ITEM),
              new Change.Delete(7, ITEM.key()),
              new Change.Declare(new Declaration.Pin(8, ITEM.tags(), ITEM.key(), true)),
              new Change.Declare(
                  new Declaration.Link(
                      9, new Statement(A, B, null, null, new Bytes(new byte[] {0}), B, A, B))),
              new Change.Retract(
                  new Declaration.Link(10, new Statement(A, B, B, A, null, null, null, null))),
              new Change.Declare(
                  new Declaration.Configuration(
                      new Settings(
                          Settings.Case.LOWER,
                          9,
                          Settings.TagSyntax.STRICT,
                          Settings.Guard.REACHABLE,
                          Settings.Values.MUTABLE,
                          Retention.UNSET,
                          Dimensions.NONE,
                          false))),
              new Change.Drop()));

  @Test
  void recordsOfTheFirstFormatAreRead() {
    assertThat(Records.decodeLogEntry(HexFormat.of().parseHex(STORED))).isEqualTo(ENTRY);
  }

  @Test
  void whatIsWrittenIsReadBack() {
    assertThat(Records.decodeLogEntry(Records.encode(ENTRY))).isEqualTo(ENTRY);
    assertThat(Records.decodeItem(Records.encode(ITEM))).isEqualTo(ITEM);
  }

  @Test
  void anOutlineIsReadWithoutItsItem() {
    for (TagList tags :
        List.of(ITEM.tags(), TagList.EMPTY, TagList.named("\u00e9".repeat(200), "a"))) {
      Item item =
          new Item(
              7,
              new Key("\u00fc"),
              tags,
              new Details("N", "d", "t"),
              new ContentType("X/y; a=b", "gzip"),
              new ValueRef(64L << 30, Value.EMPTY.sha256(), Long.MAX_VALUE),
              VERSION,
              ITEM.createdAt(),
              ITEM.updatedAt(),
              null);
      assertThat(Records.decodeItem(Records.encode(item))).isEqualTo(item);
      assertThat(Records.decodeOutline(Records.encode(item))).isEqualTo(Outline.of(item));
    }
  }

  /** Each has a count that once took the whole heap, or minutes. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "11f2b9f75ca3a3a35ca3",
        "21011d000002800186ffffffffffffffffffffffffffffffffffffffffffffffffffff00007a0e08000000028001010046"
      })
  void aDamagedCountIsNamedAsDamage(String hex) {
    assertThatNoException()
        .isThrownBy(() -> RecordsFuzzer.fuzzerTestOneInput(HexFormat.of().parseHex(hex)));
  }

  @Test
  void aSectionsIdIsTheStartOfTheSha256OfItsName() {
    assertThat(new SectionName("abc").id()).isEqualTo(0xba7816bf8f01cfeaL);
  }
}
