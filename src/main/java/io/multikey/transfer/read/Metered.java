package io.multikey.transfer.read;

import io.multikey.model.BulkInput;
import java.io.IOException;
import java.io.InputStream;

/** Stops a parser that would hold in memory whatever it is given. */
final class Metered extends BulkInput {
  private final InputStream in;
  private long count;
  private long allowed;

  Metered(InputStream in, long allowed) {
    this.in = in;
    this.allowed = allowed;
  }

  long count() {
    return count;
  }

  /** So many more bytes from here on, and no others. */
  void allow(long bytes) {
    allowed = count + bytes;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = in.read(buffer, offset, length);
    count += Math.max(0, read);
    if (count > allowed) {
      throw new IOException("one of its parts is too long");
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
