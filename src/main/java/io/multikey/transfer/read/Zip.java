package io.multikey.transfer.read;

import io.multikey.model.BulkInput;
import io.multikey.model.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A zip file, whose members can be read in any order. It holds nothing open but the upload. */
final class Zip extends Archive {
  /** Of the directory. */
  private static final int MEMORY_PER_BYTE = 10;

  /** No list packs so well, while a file made to fill disks and time packs five times as well. */
  private static final int MAX_RATIO = 200;

  private static final long ALWAYS_ALLOWED = 64 << 20;

  private final ZipFile zip;

  Zip(Upload upload, long maxBytes, LongConsumer memory) throws IOException {
    super(Math.min(maxBytes, Math.max(ALWAYS_ALLOWED, MAX_RATIO * upload.size())));
    Seekable bytes = new Seekable(upload, memory);
    zip = ZipFile.builder().setSeekableByteChannel(bytes).setIgnoreLocalFileHeader(true).get();
    bytes.inDirectory = false;
    long entries = 0;
    long unpacked = 0;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      unpacked += entry.getSize();
      check(++entries, unpacked);
    }
  }

  @Override
  void visitAll(Visitor visitor) throws IOException {
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (!entry.isDirectory()) {
        visitor.visit(
            new Member(
                path(entry.getName()),
                entry.getSize(),
                entry.isUnixSymlink() ? null : () -> open(entry)));
      }
    }
  }

  /**
   * The library's own way checks neither size nor checksum, and would need its optional codecs in a
   * native image.
   */
  private InputStream open(ZipArchiveEntry entry) throws IOException {
    if (entry.getGeneralPurposeBit().usesEncryption()
        || (entry.getMethod() != ZipEntry.STORED && entry.getMethod() != ZipEntry.DEFLATED)) {
      throw Upload.unreadable(
          Text.quote(entry.getName())
              + " is encrypted, or packed in another way than the usual deflate");
    }
    InputStream raw = rawBytesOf(entry);

    Inflater inflater = new Inflater(true);
    CheckedInputStream unpacked =
        new CheckedInputStream(
            entry.getMethod() == ZipEntry.STORED
                ? raw
                : new InflaterInputStream(raw, inflater, 1 << 16),
            new CRC32());
    return new BulkInput() {
      private long count;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int read = unpacked.read(buffer, offset, length);
        count += Math.max(0, read);
        if (count > entry.getSize()
            || (read < 0 && unpacked.getChecksum().getValue() != entry.getCrc())) {
          throw new ZipException(
              Text.quote(entry.getName()) + " does not have its stated size and checksum");
        }
        return read;
      }

      @Override
      public void close() {
        inflater.end();
      }
    };
  }

  /** The library tells of a wrong offset in the same way as of a failing disk. */
  private InputStream rawBytesOf(ZipArchiveEntry entry) throws ZipException {
    try {
      InputStream raw = zip.getRawInputStream(entry);
      if (raw == null) {
        throw new IOException("it has no data");
      }
      return raw;
    } catch (IOException | IllegalArgumentException e) {
      throw new ZipException(
          Text.quote(entry.getName()) + " is not where its directory says: " + e.getMessage());
    }
  }

  private static final class Seekable implements SeekableByteChannel {
    private final Upload upload;
    private final LongConsumer memory;
    private long position;
    private boolean inDirectory = true;
    private long allowed = MAX_DESCRIPTION;

    Seekable(Upload upload, LongConsumer memory) {
      this.upload = upload;
      this.memory = memory;
    }

    @Override
    public int read(ByteBuffer buffer) throws IOException {
      int read = upload.read(buffer, position);
      position += Math.max(0, read);
      if (inDirectory && read > 0) {
        allowed -= read;
        if (allowed < 0) {
          throw tooManyEntries();
        }
        memory.accept((long) MEMORY_PER_BYTE * read);
      }
      return read;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public SeekableByteChannel position(long next) throws IOException {
      if (next < 0) {
        throw new ZipException("its directory points outside the file");
      }
      position = next;
      return this;
    }

    @Override
    public long size() {
      return upload.size();
    }

    @Override
    public int write(ByteBuffer buffer) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {
      // The upload is its owner's to close.
    }
  }
}
