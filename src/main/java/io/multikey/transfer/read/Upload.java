package io.multikey.transfer.read;

import io.multikey.catalog.values.TempFile;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;

/** A file to import, which may be gzipped. It is on disk, and can be read more than once. */
public final class Upload {
  private static final int BUFFER = 1 << 16;

  private final TempFile file;
  private final long maxBytes;
  private final AtomicLong position = new AtomicLong();

  /** The limit is on what the file unpacks to. */
  public Upload(TempFile file, long maxBytes) {
    this.file = file;
    this.maxBytes = maxBytes;
  }

  /** As it was sent. */
  public long size() {
    return file.size();
  }

  /** How far the latest reading has come. */
  public int percentRead() {
    return (int) (100 * position.get() / Math.max(1, file.size()));
  }

  /** The bytes as they were sent, from any place. */
  int read(ByteBuffer buffer, long from) throws IOException {
    position.set(from);
    return file.read(buffer, from);
  }

  long maxBytes() {
    return maxBytes;
  }

  InputStream open() throws IOException {
    position.set(0);
    BufferedInputStream raw = new BufferedInputStream(new Counting(file.open(), position), BUFFER);
    raw.mark(2);
    boolean gzipped = raw.read() == 0x1F && raw.read() == 0x8B;
    raw.reset();
    try {
      return gzipped
          ? new BufferedInputStream(
              new Counting(new GZIPInputStream(raw, BUFFER), new AtomicLong()), BUFFER)
          : raw;
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  public static Refusal unreadable(String cause) {
    return new Refusal(ErrorCode.UNREADABLE_FILE, cause);
  }

  private final class Counting extends FilterInputStream {
    private final AtomicLong count;

    Counting(InputStream in, AtomicLong count) {
      super(in);
      this.count = count;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, length);
      if (count.addAndGet(Math.max(0, read)) > maxBytes) {
        throw Limits.importTooLarge(maxBytes);
      }
      return read;
    }
  }
}
