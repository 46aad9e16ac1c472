package io.multikey.store;

import static io.multikey.store.RecordKind.CONFIGURATION;
import static io.multikey.store.RecordKind.CONFIGURATION_2;
import static io.multikey.store.RecordKind.DECLARE;
import static io.multikey.store.RecordKind.DELETE;
import static io.multikey.store.RecordKind.DROP;
import static io.multikey.store.RecordKind.ITEM;
import static io.multikey.store.RecordKind.ITEM_2;
import static io.multikey.store.RecordKind.LINK;
import static io.multikey.store.RecordKind.LOG_ENTRY;
import static io.multikey.store.RecordKind.LOG_ENTRY_2;
import static io.multikey.store.RecordKind.PIN;
import static io.multikey.store.RecordKind.PUT;
import static io.multikey.store.RecordKind.RETRACT;
import static java.util.Objects.requireNonNull;

import io.multikey.index.Outline;
import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.ContentType;
import io.multikey.model.Declaration;
import io.multikey.model.Details;
import io.multikey.model.Dimensions;
import io.multikey.model.Entry;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.multikey.model.Retention;
import io.multikey.model.Settings;
import io.multikey.model.Sha256;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.ValueOrder;
import io.multikey.model.ValueRef;
import io.multikey.model.Version;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of items, declarations and log entries, for engines that keep them as bytes.
 * Stored data must open in every later release: add a {@link RecordKind}, and never change one.
 */
public final class Records {
  /** Stands in for the key of an item that is only on its way to {@link #pack} or to an outline. */
  public static final Key UNREAD_KEY = new Key("unread");

  private static final int PACKED_FIELDS = 128;

  private Records() {}

  public static byte[] encode(Item item) {
    return write(new RecordWriter(), item).toBytes();
  }

  public static byte[] encode(Declaration declaration) {
    return write(new RecordWriter(), declaration).toBytes();
  }

  public static byte[] encode(LogEntry entry) {
    RecordWriter out = new RecordWriter().number(LOG_ENTRY_2).number(entry.version().revision());
    out.number(entry.version().stamp())
        .number(entry.previousStamp())
        .time(entry.at())
        .note(entry.note());
    out.number(entry.position()).number(entry.changes().size());
    entry.changes().forEach(change -> write(out, change));
    return out.toBytes();
  }

  /** An entry without what its hit says, for a cache. This is never stored. */
  public static byte[] pack(Entry entry) {
    return writeAfterTags(new RecordWriter(PACKED_FIELDS + (int) entry.item().size()), entry.item())
        .bytes(entry.value())
        .toBytes();
  }

  /** Null if the bytes are of another state of the hit's item. */
  public static @Nullable Entry unpack(byte[] bytes, Hit hit) {
    RecordReader in = new RecordReader(bytes);
    Item item = readAfterTags(in, ITEM_2, hit.id(), hit.key(), hit.tags());
    return item.version().stamp() == hit.stamp() ? new Entry(item, in.optionalBytes()) : null;
  }

  public static Item decodeItem(byte[] bytes) {
    return decode(bytes, Records::readItem);
  }

  /** Reads the record of an item. */
  public static Outline decodeOutline(byte[] bytes) {
    return decodeOutline(bytes, rest -> {});
  }

  /** Also hands over the item, without its key and tags. */
  public static Outline decodeOutline(byte[] bytes, Consumer<Item> taker) {
    List<Item> rest = new ArrayList<>(1);
    Outline outline = decode(bytes, in -> readOutline(in, rest::add));
    // Not while decoding, where its failure would count as damage.
    rest.forEach(taker);
    return outline;
  }

  public static Declaration decodeDeclaration(byte[] bytes) {
    return decode(bytes, Records::readDeclaration);
  }

  public static LogEntry decodeLogEntry(byte[] bytes) {
    return decode(bytes, Records::readLogEntry);
  }

  /** Whatever is wrong with stored bytes, it is not the fault of the request that meets them. */
  static <T> T decode(byte[] bytes, Function<RecordReader, T> reader) {
    try {
      return reader.apply(new RecordReader(bytes));
    } catch (RuntimeException e) {
      throw e instanceof Refusal refusal && refusal.code().isOurs()
          ? refusal
          : Failures.unavailable("A stored record is damaged, and must be restored", e);
    }
  }

  /** Leaves the key and the tags as bytes, since making their objects is most of an item's cost. */
  private static Outline readOutline(RecordReader in, Consumer<Item> taker) {
    RecordKind kind = expect(in, ITEM_2, ITEM);
    long id = in.number();
    Bytes key = requireNonNull(in.optionalBytes());
    Bytes tags = in.tagLines();
    Item rest = readAfterTags(in, kind, id, UNREAD_KEY, TagList.EMPTY);
    taker.accept(rest);
    return new Outline(
        id,
        rest.version().revision(),
        rest.version().stamp(),
        rest.updatedAt().toEpochMilli(),
        key,
        tags,
        rest.details().type(),
        rest.details().searchName(),
        rest.contentType().essence(),
        rest.size(),
        rest.details().textBytes());
  }

  private static LogEntry readLogEntry(RecordReader in) {
    RecordKind kind = expect(in, LOG_ENTRY_2, LOG_ENTRY);
    Version version = new Version(in.number(), in.number());
    long previousStamp = in.number();
    Instant at = in.time();
    Note note = kind == LOG_ENTRY ? Note.NONE : in.note();
    int position = in.integer();
    List<Change> changes = new ArrayList<>();
    for (int left = in.integer(); left > 0; left--) {
      changes.add(readChange(in));
    }
    return new LogEntry(version, previousStamp, at, note, position, changes);
  }

  private static RecordWriter write(RecordWriter out, Change change) {
    return change.match(
        put -> write(out.number(PUT), put.item()),
        delete -> out.number(DELETE).number(delete.id()).text(delete.key().text()),
        declare -> write(out.number(DECLARE), declare.declaration()),
        retract -> write(out.number(RETRACT), retract.declaration()),
        drop -> out.number(DROP));
  }

  private static Change readChange(RecordReader in) {
    RecordKind kind = in.kind();
    return switch (kind) {
      case PUT -> new Change.Put(readItem(in));
      case DELETE -> new Change.Delete(in.number(), new Key(in.text()));
      case DECLARE -> new Change.Declare(readDeclaration(in));
      case RETRACT -> new Change.Retract(readDeclaration(in));
      case DROP -> new Change.Drop();
      default -> throw misplaced(kind);
    };
  }

  static RecordWriter write(RecordWriter out, Item item) {
    out.number(ITEM_2).number(item.id()).text(item.key().text()).tags(item.tags());
    return writeAfterTags(out, item);
  }

  private static RecordWriter writeAfterTags(RecordWriter out, Item item) {
    Details details = item.details();
    out.text(details.name()).text(details.description()).text(details.type());
    Sha256 sha256 = item.value().sha256();
    out.text(item.contentType().text()).text(item.contentType().encoding()).number(item.size());
    out.bytes(sha256 == null ? null : new Bytes(sha256.toBytes())).number(item.value().blob());
    out.number(item.version().revision()).number(item.version().stamp());
    Instant expiresAt = item.expiresAt();
    out.time(item.createdAt()).time(item.updatedAt()).flag(expiresAt != null);
    return expiresAt == null ? out : out.time(expiresAt);
  }

  static Item readItem(RecordReader in) {
    return readAfterTags(in, expect(in, ITEM_2, ITEM), in.number(), new Key(in.text()), in.tags());
  }

  private static Item readAfterTags(
      RecordReader in, RecordKind kind, long id, Key key, TagList tags) {
    return new Item(
        id,
        key,
        tags,
        new Details(in.optionalText(), in.optionalText(), in.optionalText()),
        new ContentType(in.text(), kind == ITEM ? null : in.optionalText()),
        readValueRef(in, kind),
        new Version(in.number(), in.number()),
        in.time(),
        in.time(),
        kind != ITEM && in.flag() ? in.time() : null);
  }

  private static ValueRef readValueRef(RecordReader in, RecordKind kind) {
    long size = in.number();
    if (kind == ITEM) {
      return new ValueRef(size, null, ValueRef.IN_ROW);
    }
    Bytes sha256 = in.optionalBytes();
    return new ValueRef(size, sha256 == null ? null : Sha256.from(sha256.array()), in.number());
  }

  static RecordWriter write(RecordWriter out, Declaration declaration) {
    return declaration.match(
        configuration -> write(out, configuration.settings()),
        pin -> write(out, pin),
        link -> write(out, link));
  }

  private static RecordWriter write(RecordWriter out, Declaration.Pin pin) {
    out.number(PIN).number(pin.id()).tags(pin.address());
    return out.text(pin.key().text()).flag(pin.sole());
  }

  private static RecordWriter write(RecordWriter out, Declaration.Link link) {
    Statement s = link.statement();
    out.number(LINK)
        .number(link.id())
        .tag(s.tag())
        .tag(s.relation())
        .tag(s.related())
        .tag(s.filter());
    return out.bytes(s.data()).tag(s.type()).tag(s.encoding()).tag(s.context());
  }

  private static RecordWriter write(RecordWriter out, Settings settings) {
    out.number(CONFIGURATION_2).text(settings.letterCase().name()).number(settings.maxTagLength());
    out.text(settings.tagSyntax().name())
        .text(settings.guard().name())
        .text(settings.values().name());
    Dimensions dimensions = settings.dimensions();
    out.number(dimensions.orders().size());
    dimensions.orders().forEach((name, order) -> out.text(name).text(order.name()));
    out.tags(TagList.named(dimensions.precedence())).flag(settings.documents());
    Long maxBytes = settings.history().maxBytes();
    out.text(settings.history().keep()).flag(maxBytes != null);
    return maxBytes == null ? out : out.number(maxBytes);
  }

  static Declaration readDeclaration(RecordReader in) {
    RecordKind kind = in.kind();
    return switch (kind) {
      case PIN -> new Declaration.Pin(in.number(), in.tags(), new Key(in.text()), in.flag());
      case LINK ->
          new Declaration.Link(
              in.number(),
              new Statement(
                  new Tag(in.text()),
                  new Tag(in.text()),
                  in.optionalTag(),
                  in.optionalTag(),
                  in.optionalBytes(),
                  in.optionalTag(),
                  in.optionalTag(),
                  in.optionalTag()));
      case CONFIGURATION, CONFIGURATION_2 -> new Declaration.Configuration(readSettings(in, kind));
      default -> throw misplaced(kind);
    };
  }

  private static Settings readSettings(RecordReader in, RecordKind kind) {
    Settings.Case letterCase = Settings.Case.valueOf(in.text());
    int maxTagLength = in.integer();
    Settings.TagSyntax syntax = Settings.TagSyntax.valueOf(in.text());
    Settings.Guard guard = Settings.Guard.valueOf(in.text());
    if (kind == RecordKind.CONFIGURATION) {
      return new Settings(
          letterCase,
          maxTagLength,
          syntax,
          guard,
          Settings.Values.MUTABLE,
          Retention.UNSET,
          Dimensions.NONE,
          false);
    }
    Settings.Values values = Settings.Values.valueOf(in.text());
    Map<String, ValueOrder> orders = new HashMap<>();
    for (int left = in.integer(); left > 0; left--) {
      orders.put(in.text(), ValueOrder.valueOf(in.text()));
    }
    Dimensions dimensions = new Dimensions(orders, in.tags().names());
    boolean documents = in.flag();
    Retention history = new Retention(in.optionalText(), in.flag() ? in.number() : null);
    return new Settings(
        letterCase, maxTagLength, syntax, guard, values, history, dimensions, documents);
  }

  static RecordKind expect(RecordReader in, RecordKind... expected) {
    RecordKind kind = in.kind();
    for (RecordKind each : expected) {
      if (each == kind) {
        return kind;
      }
    }
    throw misplaced(kind);
  }

  static IllegalStateException misplaced(RecordKind kind) {
    return new IllegalStateException("A record of kind " + kind + " stands in another's place");
  }
}
