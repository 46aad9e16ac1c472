package io.multikey.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.multikey.model.Change;
import io.multikey.model.Deadline;
import io.multikey.model.Key;
import io.multikey.model.Tag;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One section's index in memory: a {@link Posting} of ordinals for each term, and a {@link Row} for
 * each ordinal. Ordinals are dense and follow the items' ids.
 *
 * <p>An instance never changes. An edit makes a new one that shares all but the few blocks it
 * touched. So readers take no lock and see each write whole, a slow search delays nobody, and a
 * write that is refused halfway is undone by forgetting its copy.
 */
public final class BitmapIndex {
  /** Two maps' entries, the tag and its posting. */
  private static final int BYTES_PER_TERM = 240;

  private static final int USUAL_BYTES_PER_ITEM = 160;

  /** So many unused ordinals or terms are not worth a copy. */
  private static final int SLACK = 4096;

  final Vocabulary vocabulary;
  final KeyTable keys;
  final SharedArray<byte[]> rows;
  final SharedArray<Posting> postings;

  final Totals totals;

  /**
   * Running totals.
   *
   * @param ordinals handed out, to items deleted since as well
   * @param tags in use
   * @param rowBytes an estimate of the memory for rows and their places in bitmaps
   */
  record Totals(int ordinals, int tags, long rowBytes) {}

  BitmapIndex(
      Vocabulary vocabulary,
      KeyTable keys,
      SharedArray<byte[]> rows,
      SharedArray<Posting> postings,
      Totals totals) {

    this.vocabulary = vocabulary;
    this.keys = keys;
    this.rows = rows;
    this.postings = postings;
    this.totals = totals;
  }

  public static BitmapIndex empty() {
    return empty(0);
  }

  /** An index that need not grow its key table for this many items. */
  public static BitmapIndex empty(int expectedItems) {
    return empty(new Vocabulary(), expectedItems);
  }

  static BitmapIndex empty(Vocabulary vocabulary, int expectedItems) {
    return new BitmapIndex(
        vocabulary,
        new KeyTable(expectedItems),
        new SharedArray<>(),
        new SharedArray<>(),
        new Totals(0, 0, 0));
  }

  /** What an index of this size usually takes. */
  public static long estimateBytes(long items, long tags) {
    return items * USUAL_BYTES_PER_ITEM + tags * BYTES_PER_TERM;
  }

  public IndexEditor edit() {
    return new IndexEditor(this);
  }

  /** The index after these changes. */
  public BitmapIndex apply(List<Change> changes) {
    IndexEditor editor = edit();
    for (Change change : changes) {
      editor = apply(editor, change);
    }
    return editor.build();
  }

  /** The items of both, which must have none in common. */
  public BitmapIndex plus(BitmapIndex other) {
    IndexEditor editor = edit();
    editor.putAll(other);
    return editor.build();
  }

  public int items() {
    return posting(Vocabulary.LIVE).count();
  }

  /** The {@link Outline#revision} of the item with this id, or 0 if there is none. */
  public long revisionOf(long id) {
    byte[] row = rowOf(id);
    return row == null || !Row.isLive(row) ? 0 : Row.revision(row);
  }

  /** The memory that it takes for a while to bring back the deleted item with this id. */
  public long bytesToReopen(long id) {
    return rowOf(id) != null || ordinalsThrough(id) == totals.ordinals() ? 0 : compactedBytes() / 2;
  }

  /** The same items, without what discarded copies have left in the table of keys. */
  public BitmapIndex tidied() {
    return keys.isWorn() ? edit().build() : this;
  }

  /** Whether deleted items, or tags that none has any more, take enough to be worth a copy. */
  public boolean isWasteful() {
    int live = items();
    long needed = neededTerms();
    long unused = vocabulary.size() - needed;
    return totals.ordinals() > 2L * live + SLACK
        || (unused > needed + SLACK && unused * BYTES_PER_TERM > totals.rowBytes() / 4);
  }

  /** The same items without any waste, in a copy that shares nothing. */
  public BitmapIndex compacted() {
    return IndexEditor.compact(this);
  }

  /** An estimate of what {@link #compacted} takes. */
  public long compactedBytes() {
    return totals.rowBytes() + KeyTable.bytesFor(items()) + neededTerms() * BYTES_PER_TERM;
  }

  /** An item keeps at most two terms alive beside its tags. */
  private long neededTerms() {
    return totals.tags()
        + Math.min(2L * items(), vocabulary.types().size() + vocabulary.contentTypes().size());
  }

  public TagIndex search(Deadline deadline) {
    return new BitmapSearch(this, deadline);
  }

  /** An estimate, for budgets. */
  public long sizeInBytes() {
    return sizeInBytes(vocabulary, keys, totals.rowBytes());
  }

  static long sizeInBytes(Vocabulary vocabulary, KeyTable keys, long rowBytes) {
    long terms = (long) vocabulary.size() - Vocabulary.LIVE;
    return rowBytes + keys.sizeInBytes() + terms * BYTES_PER_TERM;
  }

  byte[] row(int ordinal) {
    return requireNonNull(rows.get(ordinal));
  }

  /** The posting of a term, which may be -1 for one that the vocabulary lacks. */
  Posting posting(int term) {
    Posting posting = term < 0 ? null : postings.get(term);
    return posting == null ? SparsePosting.EMPTY : posting;
  }

  Posting posting(Tag tag) {
    return posting(vocabulary.find(tag));
  }

  /** The ordinal of the item with this key, or -1. */
  int ordinal(Key key) {
    return keys.find(key.text().getBytes(UTF_8), rows::get);
  }

  /** How many ordinals belong to ids up to this one. */
  int ordinalsThrough(long id) {
    return ordinalsThrough(id, totals.ordinals(), this::row);
  }

  static int ordinalsThrough(long id, int ordinals, IntFunction<byte[]> rows) {
    if (ordinals == 0) {
      return 0;
    }
    // Ids are distinct and start at 1, so with few gaps there is little left to search.
    long gaps = Row.id(rows.apply(ordinals - 1)) - ordinals;
    int high = (int) Math.max(0, Math.min(ordinals, id));
    int low = (int) Math.max(0, Math.min(high, id - gaps));
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Row.id(rows.apply(middle)) <= id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private byte @Nullable [] rowOf(long id) {
    int ordinal = ordinalsThrough(id) - 1;
    return ordinal >= 0 && Row.id(row(ordinal)) == id ? row(ordinal) : null;
  }

  private static IndexEditor apply(IndexEditor editor, Change change) {
    return change.match(
        put -> {
          editor.put(Outline.of(put.item()));
          return editor;
        },
        delete -> {
          editor.remove(delete.id());
          return editor;
        },
        declare -> editor,
        retract -> editor,
        drop -> empty().edit());
  }
}
