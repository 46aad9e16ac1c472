package io.multikey.catalog.values;

import io.multikey.model.Bytes;
import io.multikey.model.Limits;
import io.multikey.model.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes one value in chunks of up to {@link Limits#CHUNK} bytes. For one thread at a time, which it
 * blocks.
 */
public interface ValueWriter {
  void write(List<Bytes> chunks);

  /** Returns once all of the value is kept. */
  Value finish();

  /** Writes bytes of any length. */
  default void write(ByteBuffer bytes) {
    List<Bytes> chunks = new ArrayList<>();
    while (bytes.hasRemaining()) {
      byte[] chunk = new byte[Math.min(Limits.CHUNK, bytes.remaining())];
      bytes.get(chunk);
      chunks.add(new Bytes(chunk));
      if (chunks.size() == 4 || !bytes.hasRemaining()) {
        write(chunks);
        chunks = new ArrayList<>();
      }
    }
  }
}
