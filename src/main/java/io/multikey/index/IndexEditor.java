package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.multikey.model.Key;
import io.multikey.model.Limits;
import java.util.HashMap;
import java.util.Map;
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

  private final Object identity = new Object();
  private final int[] tagTerms = new int[Limits.TAGS];
  private final Vocabulary vocabulary;
  private final SharedArray<byte[]>.Editor rows;
  private final SharedArray<Posting>.Editor postings;

  private KeyTable keys;
  private int ordinals;

  /** The ordinals below this one are in the table of keys. */
  private int keyed;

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

  /** Replaces the item with this key, or adds one whose id is above all the others. */
  public void put(Outline item) {
    byte[] row =
        Row.pack(
            item,
            tagTerms,
            vocabulary.addAll(item.tags().array(), tagTerms),
            item.type() == null ? 0 : vocabulary.addType(item.type()),
            vocabulary.addContentType(item.essence()));
    if (ordinals == 0 || item.id() > Row.id(row(ordinals - 1))) {
      append(row);
      return;
    }
    int ordinal = ordinalOf(item.key().array());
    file(ordinal, row(ordinal), -1);
    rows.set(ordinal, row);
    file(ordinal, row, 1);
  }

  void remove(Key key) {
    int ordinal = ordinalOf(key.text().getBytes(UTF_8));
    file(ordinal, row(ordinal), -1);
    rows.set(ordinal, Row.tombstone(row(ordinal)));
  }

  /** What the index would take if it were built now. */
  public long sizeInBytes() {
    return BitmapIndex.sizeInBytes(vocabulary, keys, rowBytes);
  }

  public BitmapIndex build() {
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
    Posting live = old.posting(Vocabulary.LIVE);
    IndexEditor fresh = BitmapIndex.empty(live.count()).edit();
    Map<Integer, Integer> others = new HashMap<>();
    carryOver(old, old.vocabulary.types(), fresh.vocabulary::addType, others);
    carryOver(old, old.vocabulary.contentTypes(), fresh.vocabulary::addContentType, others);
    IntUnaryOperator renumbering =
        term -> {
          Integer other = others.get(term);
          return other != null ? other : fresh.vocabulary.add(old.vocabulary.tag(term));
        };
    for (IntIterator each = live.ordinals().getIntIterator(); each.hasNext(); ) {
      fresh.append(Row.renumber(old.row(each.next()), renumbering));
    }
    fresh.addKeys();
    return fresh.snapshot();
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
    if (ordinals - keyed == KEYS_AT_ONCE) {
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

  private int ordinalOf(byte[] key) {
    addKeys();
    int ordinal = keys.find(key, rows::get);
    if (ordinal < 0) {
      throw new IllegalStateException("The index lacks the item " + new String(key, UTF_8));
    }
    return ordinal;
  }

  private byte[] row(int ordinal) {
    return requireNonNull(rows.get(ordinal));
  }
}
