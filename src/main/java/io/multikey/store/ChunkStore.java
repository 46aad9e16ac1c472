package io.multikey.store;

import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SortedMap;
import java.util.function.BooleanSupplier;

/**
 * Keeps the bytes of large values, and knows nothing of items or transactions, so that an object
 * store could stand behind it. The {@link BlobLedger} says which blobs count.
 */
public interface ChunkStore {
  /**
   * Appends chunks of up to {@link Limits#CHUNK} bytes at the blob's end, which is this offset.
   * They need be durable only once the blob is sealed. Chunks that arrive after {@link #delete}
   * must not stay for good.
   */
  void append(Blob blob, long offset, List<Bytes> chunks);

  /** How many bytes there are, whatever was acknowledged. */
  long size(Blob blob);

  /** The chunks that hold bytes from one offset up to another, by their offsets. */
  SortedMap<Long, ByteBuffer> read(Blob blob, long from, long to);

  /**
   * Deletes in steps that hold up no writer for long. Returns false if it was told to stop first.
   */
  boolean delete(List<Blob> blobs, BooleanSupplier goOn);
}
