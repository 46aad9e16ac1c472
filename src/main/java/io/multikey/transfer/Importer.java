package io.multikey.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.values.Intake;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.At;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Version;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.read.RowReader;
import io.multikey.transfer.read.RowSink;
import io.multikey.transfer.read.TextFile;
import io.multikey.transfer.read.Upload;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Imports a file. It blocks its thread until the last row is durable. */
public final class Importer {

  /** A parser holds a row as characters, as text and as a tree, and then comes the value. */
  private static final int BYTES_PER_CHARACTER = 6;

  /** From this size on, it is worth asking first whether a restore will be refused. */
  private static final long LARGE_EXPORT = 16 << 20;

  private final Catalog catalog;
  private final ImportRequest request;
  private final Consumer<ImportReport> progress;

  /** Progress is reported after each chunk, on any thread; what it throws stops the import. */
  public Importer(Catalog catalog, ImportRequest request, Consumer<ImportReport> progress) {
    this.catalog = catalog;
    this.request = request;
    this.progress = progress;
  }

  public Outcome<ImportReport> run(Upload upload) {
    if (request.format() == Format.SPRING) {
      try (Intake intake = newIntake()) {
        return inOneWrite(
            new RepositoryImport(upload, request.searchPaths(), intake.memory())::into);
      }
    }
    TextFile file = TextFile.of(upload, request.charset());
    String head = file.head();
    Format recognised = Format.of(head);
    ExportFormat.Scope scope = ExportFormat.scopeOf(head).orElse(null);
    if (scope == ExportFormat.Scope.SECTION && upload.size() > LARGE_EXPORT) {
      await(catalog.query(request.section(), At.now(), Restore::requireEmpty));
    }
    try (Intake intake = newIntake()) {
      if (scope == null) {
        RowReader reader = reader(file, requireNonNullElse(request.format(), recognised), intake);
        return merge(reader.format(), reader::read);
      }
      ExportFile exported = ExportFile.verified(file, intake);
      return scope == ExportFormat.Scope.SECTION
          ? inOneWrite(draft -> new Restore(draft, intake, progress).from(exported))
          : merge(Format.JSONL, exported::readRows);
    }
  }

  static <T> T await(CompletionStage<T> stage) {
    try {
      return stage.toCompletableFuture().join();
    } catch (CompletionException e) {
      throw Refusal.unwrapped(e) instanceof Refusal refusal ? refusal : e;
    }
  }

  /** The memory for the longest row so far stays reserved, since a parser keeps its buffers. */
  private RowReader reader(TextFile file, Format format, Intake intake) {
    long longest =
        Math.min(Limits.asJson(intake.limits().inMemory()), catalog.values().memory().limit() / 8);
    AtomicLong seen = new AtomicLong();
    return new RowReader(
        file,
        format,
        request.split(),
        longest,
        length ->
            intake.memory().resize(BYTES_PER_CHARACTER * seen.accumulateAndGet(length, Math::max)));
  }

  private Intake newIntake() {
    return catalog.values().intake(request.section(), request.dryRun());
  }

  private void readInChunks(
      Consumer<RowSink> rows,
      ImportReport report,
      Function<Function<Draft, Merge>, CompletionStage<Merge>> writer) {
    try (Chunks chunks =
        new Chunks(
            report, this::newIntake, catalog.values().memory().groupWeight(), writer, progress)) {
      rows.accept(chunks);
      chunks.finish();
    }
  }

  private Outcome<ImportReport> merge(Format format, Consumer<RowSink> rows) {
    if (!request.dryRun()) {
      return mergeInChunks(format, rows);
    }
    // Each chunk must see the ones before it, which a dry run never commits.
    return inOneWrite(
        draft -> {
          ImportReport report = new ImportReport(format);
          readInChunks(rows, report, work -> completedFuture(work.apply(draft)));
          return report;
        });
  }

  private Outcome<ImportReport> mergeInChunks(Format format, Consumer<RowSink> rows) {
    ImportReport report = new ImportReport(format);
    AtomicReference<@Nullable Version> reached = new AtomicReference<>();
    Function<Function<Draft, Merge>, CompletionStage<Merge>> writer =
        work ->
            write(reached.get() == null ? request.condition() : Precondition.NONE, work)
                .thenApply(
                    outcome -> {
                      reached.set(outcome.version());
                      return outcome.result();
                    });
    try {
      readInChunks(rows, report, writer);
    } catch (Refusal e) {
      throw reached.get() == null
          ? e
          : e.at("The import stopped partway, and the rows before are kept")
              .with(ImportReport.PROGRESS, report.progress());
    }
    return new Outcome<>(report, requireNonNull(reached.get()), null);
  }

  private Outcome<ImportReport> inOneWrite(Function<Draft, ImportReport> work) {
    return await(write(request.condition(), work));
  }

  private <T> CompletionStage<Outcome<T>> write(Precondition condition, Function<Draft, T> work) {
    return catalog.write(
        request.section(),
        request.dryRun(),
        request.note(),
        draft -> {
          condition.checkSection(draft);
          return work.apply(draft);
        });
  }
}
