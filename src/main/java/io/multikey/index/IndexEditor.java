package io.multikey.index;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Limits;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Makes the next version of a {@link BitmapIndex}. For one thread, and one {@link #build}. */
public final class IndexEditor {

  /** The array's header and its reference, and the bits of the three terms beside the tags. */
  private static final int BYTES_PER_ROW = 26;

  /** A rare tag takes nine, and a common one next to nothing. */
  private static final int BYTES_PER_TAG = 6;

  /** In place of a signature, for the terms that no lookup walks. */
  private static final int NO_TAG = 0;

  private static final int KEYS_AT_ONCE = 256;
  private static final int BYTES_PER_STRAY = 160;

  private final Object identity = new Object();
  private final int[] tagTerms = new int[Limits.TAGS];

  /** The rows, by id, that belong between two ordinals. */
  private final NavigableMap<Long, byte[]> strays = new TreeMap<>();

  private final Vocabulary vocabulary;
  private final SharedArray<byte[]>.Editor rows;
  private final SharedArray<Posting>.Editor postings;

  private KeyTable keys;
  private int ordinals;

  /** The ordinals below this one are in the table of keys. */
  private int keyed;

  private long gapsThrough;
  private long strayBytes;

  private int tags;
  private long rowBytes;

  IndexEditor(BitmapIndex base) {
    vocabulary = base.vocabulary;
    rows = base.rows.edit();
    postings = base.postings.edit();

    keys = base.keys;
    ordinals = base.totals.ordinals();
    keyed = ordinals;
    tags = base.totals.tags();
    rowBytes = base.totals.rowBytes();
  }

  /**
   * Replaces the item with this id, or adds one. That is quick unless its id is an old one that has
   * no ordinal.
   */
  public void put(Outline item) {
    byte[] row =
        Row.pack(
            item,
            tagTerms,
            vocabulary.addAll(item.tags().array(), tagTerms),
            item.type() == null ? 0 : vocabulary.addType(item.type()),
            vocabulary.addContentType(item.essence()));
    put(row);
  }

  void remove(long id) {
    byte[] stray = strays.remove(id);
    if (stray != null) {
      strayBytes -= BYTES_PER_STRAY + stray.length;
      return;
    }
    int ordinal = ordinalOf(id);
    if (ordinal < 0 || !Row.isLive(row(ordinal))) {
      throw new IllegalStateException("The index lacks the item " + id);
    }
    file(ordinal, row(ordinal), -1);
    rows.set(ordinal, Row.tombstone(id));
  }

  /** Gives every id up to this one an ordinal, so that a deleted item can come back at no cost. */
  public void leaveGapsThrough(long id) {
    gapsThrough = id;
  }

  /** What the index would take if it were built now. */
  public long sizeInBytes() {
    return BitmapIndex.sizeInBytes(vocabulary, keys, rowBytes + strayBytes);
  }

  public BitmapIndex build() {
    if (!strays.isEmpty()) {
      return withStrays();
    }
    fillGaps(gapsThrough);
    addKeys();
    if (keys.isWorn()) {
      rebuildKeys();
    }
    return snapshot();
  }

  private BitmapIndex snapshot() {
    return new BitmapIndex(
        vocabulary,
        keys,
        rows.build(),
        postings.build(),
        new BitmapIndex.Totals(ordinals, tags, rowBytes));
  }

  /** The same items, without the ordinals and terms that nothing uses any more. */
  static BitmapIndex compact(BitmapIndex old) {
    IndexEditor fresh = BitmapIndex.empty(old.items()).edit();
    fresh.putAll(old);
    fresh.addKeys();
    return fresh.snapshot();
  }

  void putAll(BitmapIndex other) {
    Map<Integer, Integer> others = new HashMap<>();
    carryOver(other, other.vocabulary.types(), vocabulary::addType, others);
    carryOver(other, other.vocabulary.contentTypes(), vocabulary::addContentType, others);
    IntUnaryOperator renumbering =
        term -> {
          Integer known = others.get(term);
          return known != null ? known : vocabulary.add(other.vocabulary.tag(term));
        };
    for (IntIterator each = other.posting(Vocabulary.LIVE).ordinals().getIntIterator();
        each.hasNext(); ) {
      put(Row.renumber(other.row(each.next()), renumbering));
    }
  }

  private void put(byte[] row) {
    long id = Row.id(row);
    if (id > lastId()) {
      fillGaps(Math.min(id - 1, gapsThrough));
      append(row);
      return;
    }
    int ordinal = ordinalOf(id);
    if (ordinal < 0) {
      byte[] replaced = strays.put(id, row);
      strayBytes += row.length + (replaced == null ? BYTES_PER_STRAY : -replaced.length);
      return;
    }
    byte[] before = row(ordinal);
    rows.set(ordinal, row);
    if (!Row.isLive(before)) {
      file(ordinal, row, 1);
      if (ordinal < keyed && !keys.add(ordinal, ordinal + 1, this::row)) {
        rebuildKeys();
      }
    } else if (Row.hasTermsOf(row, before)) {
      rowBytes += row.length - before.length;
    } else {
      file(ordinal, before, -1);
      file(ordinal, row, 1);
    }
  }

  /**
   * Numbers all rows anew. More strays are likely to follow, so they get ordinals too if that is
   * cheap.
   */
  private BitmapIndex withStrays() {
    Posting live = postings.get(Vocabulary.LIVE);
    int items = (live == null ? 0 : live.count()) + strays.size();
    IndexEditor fresh = BitmapIndex.empty(vocabulary, items).edit();
    fresh.leaveGapsThrough(lastId() <= 2L * items ? lastId() : 0);
    for (int ordinal = 0; ordinal < ordinals; ordinal++) {
      byte[] row = row(ordinal);
      while (!strays.isEmpty() && strays.firstKey() < Row.id(row)) {
        fresh.put(strays.pollFirstEntry().getValue());
      }
      if (Row.isLive(row)) {
        fresh.put(row);
      }
    }
    return fresh.build();
  }

  private void fillGaps(long through) {
    for (long id = through == 0 ? 1 : lastId() + 1; id <= through; id++) {
      rows.set(ordinals++, Row.tombstone(id));
      rowBytes += BYTES_PER_ROW;
    }
  }

  private long lastId() {
    return ordinals == 0 ? 0 : Row.id(row(ordinals - 1));
  }

  private static void carryOver(
      BitmapIndex old,
      Map<String, Integer> terms,
      ToIntFunction<String> add,
      Map<Integer, Integer> renumbered) {
    terms.forEach(
        (name, term) -> {
          if (old.posting(term).count() > 0) {
            renumbered.put(term, add.applyAsInt(name));
          }
        });
  }

  private void append(byte[] row) {
    int ordinal = ordinals++;
    rows.set(ordinal, row);
    file(ordinal, row, 1);
    if (ordinals - keyed >= KEYS_AT_ONCE) {
      addKeys();
    }
  }

  private void addKeys() {
    if (keyed < ordinals && !keys.add(keyed, ordinals, this::row)) {
      rebuildKeys();
    }
    keyed = ordinals;
  }

  private void rebuildKeys() {
    do {
      keys = new KeyTable(ordinals);
    } while (!keys.add(0, ordinals, this::row));
  }

  /** Enters the row under each of its terms (sign 1), or strikes it out (sign -1). */
  private void file(int ordinal, byte[] row, int sign) {
    Row terms = new Row(row);
    int tagCount = terms.next();
    int signature = 0;
    for (int i = 0; i < tagCount; i++) {
      tagTerms[i] = terms.next();
      signature |= TagSignature.of(tagTerms[i]);
    }
    for (int i = 0; i < tagCount; i++) {
      int count = post(tagTerms[i], ordinal, signature, sign);
      if (count == (sign > 0 ? 1 : 0)) {
        tags += sign;
      }
    }
    int type = terms.next();
    if (type != 0) {
      post(type, ordinal, NO_TAG, sign);
    }
    post(terms.next(), ordinal, NO_TAG, sign);
    post(tagCount, ordinal, NO_TAG, sign);
    post(Vocabulary.LIVE, ordinal, NO_TAG, sign);
    rowBytes += (long) sign * (row.length + BYTES_PER_ROW + tagCount * BYTES_PER_TAG);
  }

  /** Returns the term's new count. */
  private int post(int term, int ordinal, int signature, int sign) {
    Posting before = postings.get(term);
    Posting posting =
        before != null
            ? before
            : signature == NO_TAG
                ? new DensePosting(identity, new RoaringBitmap())
                : SparsePosting.EMPTY;
    posting =
        sign > 0 ? posting.plus(identity, ordinal, signature) : posting.minus(identity, ordinal);
    if (posting.count() == 0) {
      postings.set(term, null);
    } else if (posting != before) {
      postings.set(term, posting);
    }
    return posting.count();
  }

  /** The ordinal that this id has or had, or -1. */
  private int ordinalOf(long id) {
    int ordinal = BitmapIndex.ordinalsThrough(id, ordinals, this::row) - 1;
    return ordinal >= 0 && Row.id(row(ordinal)) == id ? ordinal : -1;
  }

  private byte[] row(int ordinal) {
    return requireNonNull(rows.get(ordinal));
  }
}
