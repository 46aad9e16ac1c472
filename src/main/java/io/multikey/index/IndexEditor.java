package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Item;
import io.multikey.model.Key;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.roaringbitmap.IntIterator;

/** Makes the next version of a {@link BitmapIndex}. For one thread, and one {@link #build}. */
public final class IndexEditor {
  /** Waste below this is not worth a rebuild. */
  private static final int SLACK = 4096;

  /**
   * The array's header and its reference, the signature, and the bits of the three terms beside the
   * tags.
   */
  private static final int BYTES_PER_ROW = 34;

  private static final int BYTES_PER_TAG = 6;

  private final Object identity = new Object();
  private final Vocabulary vocabulary;
  private final SharedArray<byte[]>.Editor rows;
  private final SharedArray<Posting>.Editor postings;
  private final Signatures.Editor signatures;
  private KeyTable keys;
  private int ordinals;
  private int tags;
  private long rowBytes;

  IndexEditor(BitmapIndex base) {
    vocabulary = base.vocabulary;
    rows = base.rows.edit();
    postings = base.postings.edit();
    signatures = base.signatures.edit();
    keys = base.keys;
    ordinals = base.totals.ordinals();
    tags = base.totals.tags();
    rowBytes = base.totals.rowBytes();
  }

  /** Replaces the item with this key, or adds one whose id is above all the others. */
  public void put(Item item) {
    byte[] row = Row.pack(item, vocabulary);
    if (ordinals == 0 || item.id() > Row.id(row(ordinals - 1))) {
      append(row);
      return;
    }
    int ordinal = ordinalOf(item.key());
    file(ordinal, row(ordinal), -1);
    rows.set(ordinal, row);
    file(ordinal, row, 1);
  }

  void remove(Key key) {
    int ordinal = ordinalOf(key);
    file(ordinal, row(ordinal), -1);
    rows.set(ordinal, Row.tombstone(row(ordinal)));
  }

  /** What the index would take if it were built now. */
  public long sizeInBytes() {
    return snapshot().sizeInBytes();
  }

  public BitmapIndex build() {
    if (keys.isWorn()) {
      rebuildKeys();
    }
    BitmapIndex index = snapshot();
    int live = index.posting(Vocabulary.LIVE).count();
    // An item keeps at most two terms alive beside its tags.
    long neededTerms =
        tags + Math.min(2L * live, vocabulary.types().size() + vocabulary.contentTypes().size());
    boolean wasteful = ordinals > 2L * live + SLACK || vocabulary.size() > 2 * neededTerms + SLACK;
    return wasteful ? compact(index) : index;
  }

  private BitmapIndex snapshot() {
    return new BitmapIndex(
        vocabulary,
        keys,
        rows.build(),
        postings.build(),
        signatures.build(),
        new BitmapIndex.Totals(ordinals, tags, rowBytes));
  }

  /** The same items, without the ordinals and terms that nothing uses any more. */
  private static BitmapIndex compact(BitmapIndex old) {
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
    if (!keys.add(Row.key(row), ordinal)) {
      rebuildKeys();
    }
  }

  private void rebuildKeys() {
    keys = new KeyTable(ordinals);
    for (int each = 0; each < ordinals; each++) {
      if (Row.isLive(row(each))) {
        keys.add(Row.key(row(each)), each);
      }
    }
  }

  /** Enters the row under each of its terms (sign 1), or strikes it out (sign -1). */
  private void file(int ordinal, byte[] row, int sign) {
    Row terms = new Row(row);
    int tagCount = terms.next();
    long bits = 0;
    for (int i = 0; i < tagCount; i++) {
      int term = terms.next();
      bits |= Signatures.bitsOf(term);
      int count = post(term, ordinal, sign);
      if (count == (sign > 0 ? 1 : 0)) {
        tags += sign;
      }
    }
    signatures.set(ordinal, bits);
    int type = terms.next();
    if (type != 0) {
      post(type, ordinal, sign);
    }
    post(terms.next(), ordinal, sign);
    post(tagCount, ordinal, sign);
    post(Vocabulary.LIVE, ordinal, sign);
    rowBytes += (long) sign * (row.length + BYTES_PER_ROW + tagCount * BYTES_PER_TAG);
  }

  /** Returns the term's new count. */
  private int post(int term, int ordinal, int sign) {
    Posting before = requireNonNullElse(postings.get(term), Posting.NONE);
    Posting posting = before.editable(identity, ordinal);
    if (sign > 0) {
      posting.add(ordinal);
    } else {
      posting.remove(ordinal);
    }
    if (posting.count() == 0) {
      postings.set(term, null);
    } else if (posting != before) {
      postings.set(term, posting);
    }
    return posting.count();
  }

  private int ordinalOf(Key key) {
    int ordinal = keys.find(key.text().getBytes(UTF_8), rows::get);
    if (ordinal < 0) {
      throw new IllegalStateException("The index lacks the item " + key);
    }
    return ordinal;
  }

  private byte[] row(int ordinal) {
    return requireNonNull(rows.get(ordinal));
  }
}
