package io.multikey.catalog.values;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.model.BulkInput;
import io.multikey.model.Bytes;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file in the temporary folder, which on Unix has no name, so that even a killed process leaves
 * none.
 */
public final class TempFile implements AutoCloseable {
  /**
   * The JDK copies through native memory of the size of each call, and keeps that for the thread.
   */
  private static final int AT_ONCE = Limits.CHUNK;

  @GuardedBy("this")
  private @Nullable FileChannel channel;

  @GuardedBy("this")
  private boolean closed;

  private volatile long size;

  public long size() {
    return size;
  }

  /** For one thread at a time. */
  public void append(List<Bytes> parts) {
    long end = size;
    try {
      for (Bytes part : parts) {
        for (int from = 0; from < part.size(); ) {
          from +=
              channel()
                  .write(
                      ByteBuffer.wrap(part.array(), from, Math.min(AT_ONCE, part.size() - from)),
                      end + from);
        }
        end += part.size();
      }
    } catch (IOException e) {
      throw noRoom(e);
    }
    size = end;
  }

  /** Reads from the start. Closing the stream leaves the file open. */
  public InputStream open() {
    return new BulkInput() {
      private long position;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int read = TempFile.this.read(ByteBuffer.wrap(buffer, offset, length), position);
        position += Math.max(0, read);
        return read;
      }
    };
  }

  /** Fills the buffer from this place on, as far as one call does. Returns -1 at the end. */
  public int read(ByteBuffer buffer, long position) throws IOException {
    int read =
        channel()
            .read(buffer.slice(buffer.position(), Math.min(AT_ONCE, buffer.remaining())), position);
    buffer.position(buffer.position() + Math.max(0, read));
    return read;
  }

  public Bytes readAll() {
    byte[] all = new byte[Math.toIntExact(size)];
    try (InputStream in = open()) {
      if (in.readNBytes(all, 0, all.length) < all.length) {
        throw new EOFException("The temporary file was cut");
      }
      return new Bytes(all);
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Made at the first use, which may block. */
  private synchronized FileChannel channel() throws IOException {
    if (closed) {
      throw new ClosedChannelException();
    }
    if (channel == null) {
      channel =
          FileChannel.open(
              Files.createTempFile("multikey-", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return channel;
  }

  private static Refusal noRoom(IOException cause) {
    return new Refusal(
        ErrorCode.UNAVAILABLE,
        "The upload cannot be kept in the temporary folder, which may be full",
        cause);
  }
}
