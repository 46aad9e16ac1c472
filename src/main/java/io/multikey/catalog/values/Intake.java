package io.multikey.catalog.values;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.catalog.memory.Reservation;
import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Sha256;
import io.multikey.model.Value;
import io.multikey.model.ValueLimits;
import io.multikey.model.ValueRef;
import io.multikey.store.Blob;
import io.multikey.store.Blobs;
import io.multikey.store.Failures;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The values that one request brings. Closing it gives up those that no write has taken. */
public final class Intake implements AutoCloseable {
  /** The blob of a dry run, which is never committed. */
  private static final long NOWHERE = -1;

  private final LargeValues values;
  private final @Nullable Blobs blobs;
  private final SectionName section;
  private final boolean dryRun;
  private final Reservation memory;

  @GuardedBy("this")
  private final List<Leases.Lease> leases = new ArrayList<>();

  @GuardedBy("this")
  private final List<TempFile> files = new ArrayList<>();

  @GuardedBy("this")
  private boolean closed;

  Intake(LargeValues values, @Nullable Blobs blobs, SectionName section, boolean dryRun) {
    this.values = values;
    this.blobs = blobs;
    this.section = section;
    this.dryRun = dryRun;
    this.memory = values.memory().reserve("this body");
  }

  public ValueLimits limits() {
    return values.limits();
  }

  /** For whatever else the request holds until it ends. */
  public Reservation memory() {
    return memory;
  }

  /** The size of the largest value that a {@link #writer} takes. */
  public long limit() {
    return blobs == null ? limits().inMemory() : limits().streamed();
  }

  public Refusal tooLarge() {
    return blobs == null ? limits().tooLarge("of this engine") : limits().tooLarge();
  }

  /**
   * The value in a form that a write takes. For a large one in memory, this blocks until it is
   * stored.
   */
  public Value keep(Value value) {
    Bytes bytes = value.bytes();
    if (bytes != null && bytes.size() > limits().inMemory()) {
      throw limits().tooLarge("inside JSON or a row");
    }
    if (bytes == null || blobs == null || bytes.size() <= Limits.CHUNK) {
      return value;
    }
    ValueWriter writer = writer();
    writer.write(ByteBuffer.wrap(bytes.array()));
    return writer.finish();
  }

  /** For a large value. It does nothing until it is given bytes. */
  public ValueWriter writer() {
    return blobs == null ? new Spooled() : new Chunked(blobs, limit());
  }

  /** For a value that is stored already, under whatever limit held then. */
  ValueWriter unlimitedWriter() {
    return new Chunked(requireNonNull(blobs), Long.MAX_VALUE);
  }

  /** A file that lasts until this is closed. */
  public synchronized TempFile file() {
    checkOpen();
    TempFile file = new TempFile();
    files.add(file);
    return file;
  }

  @Override
  public synchronized void close() {
    closed = true;
    memory.close();
    files.forEach(TempFile::close);
    files.clear();
    leases.forEach(Leases.Lease::close);
    values.sweeper().abandon(leases.stream().flatMap(lease -> lease.blobs().stream()).toList());
    leases.clear();
  }

  private synchronized Blob newBlob() {
    checkOpen();
    Blob blob = new Blob(section.id(), ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
    leases.add(values.leases().on(List.of(blob)));
    return blob;
  }

  @GuardedBy("this")
  private void checkOpen() {
    if (closed) {
      throw Refusal.badRequest("The request has ended");
    }
  }

  private long checkedSize(long before, List<Bytes> chunks, long limit) {
    long size = before + chunks.stream().mapToLong(Bytes::size).sum();
    if (size > limit) {
      throw tooLarge();
    }
    return size;
  }

  private final class Chunked implements ValueWriter {
    private final Blobs target;
    private final long limit;
    private final MessageDigest digest = Digest.sha256();
    private @Nullable Blob blob;
    private long size;

    Chunked(Blobs target, long limit) {
      this.limit = limit;
      this.target = target;
    }

    @Override
    public void write(List<Bytes> chunks) {
      long offset = size;
      size = checkedSize(offset, chunks, limit);
      chunks.forEach(chunk -> digest.update(chunk.array()));
      if (!dryRun) {
        if (blob == null) {
          blob = newBlob();
          target.ledger().open(blob, values.leases().duration());
        }
        target.chunks().append(blob, offset, chunks);
      }
    }

    /** The size is asked last, since until the seal a crash of the server may take chunks back. */
    @Override
    public Value finish() {
      if (blob != null && !(target.ledger().seal(blob) && target.chunks().size(blob) == size)) {
        throw Failures.uploadLost();
      }
      return new Value(
          new ValueRef(size, Sha256.from(digest.digest()), blob == null ? NOWHERE : blob.id()),
          null);
    }
  }

  /** For an engine that holds its values in memory, which a value takes only once it is whole. */
  private final class Spooled implements ValueWriter {
    private final TempFile file = file();
    private long size;

    @Override
    public void write(List<Bytes> chunks) {
      size = checkedSize(size, chunks, limit());

      file.append(chunks);
    }

    @Override
    public Value finish() {
      try (file) {
        memory.grow(size);
        return Value.of(file.readAll());
      }
    }
  }
}
