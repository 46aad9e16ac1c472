package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;

/** A tar file, which is read from its start each time. */
final class Tar extends Archive {
  static final int BLOCK = 512;

  /** The library would hold a header of any size in memory. */
  private static final int MAX_HEADER = 256 << 10;

  private final Upload upload;

  Tar(Upload upload, long maxBytes) {
    super(maxBytes);
    this.upload = upload;
  }

  @Override
  void visitAll(Visitor visitor) throws IOException {
    try (Metered bytes = new Metered(upload.open(), MAX_HEADER);
        TarArchiveInputStream tar = new TarArchiveInputStream(bytes, UTF_8.name())) {
      long end = 0;
      long entries = 0;
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        if (!entry.isCheckSumOK()) {
          throw new IOException(
              "the header of " + Text.quote(entry.getName()) + " fails its checksum");
        }
        end = bytes.count() + entry.getSize();
        check(++entries, end);
        bytes.allow(entry.getSize() + MAX_HEADER);
        if (!entry.isDirectory()) {
          boolean plain =
              entry.isFile() && !entry.isSymbolicLink() && !entry.isLink() && !entry.isSparse();
          visitor.visit(
              new Member(
                  path(entry.getName()),
                  entry.getSize(),
                  plain ? () -> CloseShieldInputStream.wrap(tar) : null));
        }
      }
      // The library takes a file that stops between two members for whole. Reading on also checks
      // gzip's trailer.
      bytes.transferTo(OutputStream.nullOutputStream());
      if (bytes.count() < (end + BLOCK - 1) / BLOCK * BLOCK + BLOCK) {
        throw new EOFException("it has no end marker");
      }
    }
  }
}
