package io.multikey.catalog.values;

import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Sha256;
import java.io.EOFException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Reads one value in pieces. It gives that value's bytes or a refusal, never others. Its methods
 * block.
 */
public final class ValueReader {
  /** About the most that one read of {@link #whole} holds. */
  public static final int WINDOW = 2 * Limits.CHUNK;

  /**
   * Gives what is stored from one offset up to another, by offset. A piece may reach beyond either.
   */
  interface Source {
    SortedMap<Long, ByteBuffer> read(long from, long to);
  }

  private final Entry entry;
  private final Source source;

  ValueReader(Entry entry, Source stored) {
    Bytes whole = entry.value();
    this.entry = entry;
    this.source =
        whole == null
            ? stored
            : (from, to) ->
                new TreeMap<>(
                    Map.of(from, ByteBuffer.wrap(whole.array(), (int) from, (int) (to - from))));
  }

  public long size() {
    return entry.item().size();
  }

  /** The bytes from one offset up to another, read a window of whole chunks at a time. */
  public Pieces range(long from, long to, int window) {
    return new Pieces() {
      private long next = from;

      @Override
      public List<ByteBuffer> next() {
        if (next == to) {
          return List.of();
        }
        List<ByteBuffer> pieces = new ArrayList<>();
        source
            .read(next, Math.min(to, next - next % Limits.CHUNK + window))
            .forEach(
                (offset, piece) -> {
                  long end = Math.min(to, offset + piece.remaining());
                  if (offset <= next && next < end) {
                    pieces.add(
                        piece.slice(piece.position() + (int) (next - offset), (int) (end - next)));
                    next = end;
                  }
                });
        if (pieces.isEmpty()) {
          throw gone();
        }
        return pieces;
      }
    };
  }

  public Pieces whole() {
    return range(0, size(), WINDOW);
  }

  public Sha256 sha256() {
    MessageDigest digest = Digest.sha256();
    whole().forEach(digest::update);
    return Sha256.from(digest.digest());
  }

  static Refusal gone() {
    return new Refusal(
        ErrorCode.UNAVAILABLE,
        "The value was replaced or deleted while it was being read, or the storage has lost part of"
            + " it",
        new EOFException("The bytes of a value have gone"));
  }
}
