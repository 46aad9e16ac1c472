package io.multikey.transfer.read;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A zip or tar file, the latter also gzipped. Nothing is unpacked onto the disk, so the name of an
 * entry is only text. A file that is damaged, or over a limit, is refused.
 */
public abstract sealed class Archive permits Zip, Tar {
  static final int MAX_ENTRIES = 20_000;

  /** Of the names and headers of all entries, which are held in memory. */
  static final int MAX_DESCRIPTION = 4 << 20;

  /** The bytes of a member. They are checked once they have been read to their end. */
  public interface Contents {
    InputStream open() throws IOException;
  }

  /**
   * Anything in an archive but a folder.
   *
   * @param path with slashes
   * @param contents null for a link or the like; those of a tar can be read only until the next
   *     member
   */
  public record Member(String path, long size, @Nullable Contents contents) {}

  /** Takes the members. */
  public interface Visitor {
    void visit(Member member) throws IOException;
  }

  private final long maxBytes;

  Archive(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /**
   * Empty if the upload is no archive. The limit is on the sum of what its members unpack to, and
   * the memory is asked for what its directory may take.
   */
  public static Optional<Archive> of(Upload upload, long maxBytes, LongConsumer memory) {
    long limit = Math.min(maxBytes, upload.maxBytes());
    try (InputStream in = upload.open()) {
      byte[] head = in.readNBytes(Tar.BLOCK);
      if (new String(head, StandardCharsets.ISO_8859_1).matches("(?s)PK(\3\4|\5\6).*")) {
        ByteBuffer sent = ByteBuffer.allocate(1);
        upload.read(sent, 0);
        if (sent.get(0) != head[0]) {
          throw Upload.unreadable(
              "This is a zip or a workbook within gzip. Send it without the gzip");
        }
        return Optional.of(new Zip(upload, limit, memory));
      }
      return TarArchiveInputStream.matches(head, head.length)
          ? Optional.of(new Tar(upload, limit))
          : Optional.empty();
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  /** In the order in which they are stored. */
  public final void forEach(Visitor visitor) {
    try {
      visitAll(visitor);
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  abstract void visitAll(Visitor visitor) throws IOException;

  final void check(long entries, long bytes) {
    if (entries > MAX_ENTRIES) {
      throw tooManyEntries();
    }
    if (bytes > maxBytes || bytes < 0) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "The archive unpacks to more than "
              + maxBytes
              + " bytes, which is the limit for one of its size");
    }
  }

  static String path(String name) {
    return name.replace('\\', '/').replaceFirst("^(\\./)++", "");
  }

  static Refusal tooManyEntries() {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        "An archive may have "
            + MAX_ENTRIES
            + " entries, whose names and headers take "
            + MAX_DESCRIPTION
            + " bytes. Leave out what is not needed, such as .git");
  }

  static Refusal damaged(IOException failure) {
    Throwable cause = requireNonNullElse(failure.getCause(), failure);
    return cause instanceof Refusal refusal
        ? refusal
        : Upload.unreadable(
            "The archive is cut off or damaged: "
                + requireNonNullElse(cause.getMessage(), "it ends too early"));
  }
}
