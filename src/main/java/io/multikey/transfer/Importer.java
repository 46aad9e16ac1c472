package io.multikey.transfer;

import static java.util.Objects.requireNonNull;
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
import io.multikey.transfer.read.Reading;
import io.multikey.transfer.read.RowReader;
import io.multikey.transfer.read.Upload;
import io.multikey.transfer.rows.RowSink;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Imports a file. It blocks its thread until the last row is durable. */
public final class Importer {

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
    try (Intake intake = newIntake()) {
      if (request.format() == Format.SPRING) {
        return inOneWrite(
            new RepositoryImport(upload, request.searchPaths(), intake.memory())::into);
      }
      RowReader reader =
          new RowReader(upload, request.format(), request.choices(), false, intake.memory()::grow);
      ExportFormat.Scope scope = scopeOf(reader);
      if (scope == null) {
        return merge(reader.format(), sink -> reader.read(reading(false, sink, intake)));
      }
      if (scope == ExportFormat.Scope.SECTION && upload.size() > LARGE_EXPORT) {
        await(catalog.query(request.section(), At.now(), Restore::requireEmpty));
      }
      ExportFile exported = ExportFile.verified(reader.onlyText().orElseThrow(), intake);
      return scope == ExportFormat.Scope.SECTION
          ? inOneWrite(draft -> new Restore(draft, intake, progress).from(exported))
          : merge(Format.JSONL, exported::readRows);
    }
  }

  /** Reads the start of the file, and writes nothing. */
  public Outcome<ImportReport> preview(Upload upload) {
    ImportReport report;
    try (Intake intake = newIntake()) {
      if (request.format() == Format.SPRING) {
        report = new RepositoryImport(upload, request.searchPaths(), intake.memory()).preview();
      } else {
        RowReader reader =
            new RowReader(upload, request.format(), request.choices(), true, intake.memory()::grow);
        report =
            new Preview(reader.format())
                .of(
                    scopeOf(reader) == null
                        ? sink -> reader.read(reading(true, sink, intake))
                        : sink -> ExportFile.readStart(reader.onlyText().orElseThrow(), sink));
      }
    }
    return new Outcome<>(report, await(catalog.version(request.section())), null);
  }

  private static ExportFormat.@Nullable Scope scopeOf(RowReader reader) {
    return reader.onlyText().flatMap(file -> ExportFormat.scopeOf(file.head())).orElse(null);
  }

  static <T> T await(CompletionStage<T> stage) {
    try {
      return stage.toCompletableFuture().join();
    } catch (CompletionException e) {
      throw Refusal.unwrapped(e) instanceof Refusal refusal ? refusal : e;
    }
  }

  private Reading reading(boolean preview, RowSink sink, Intake intake) {
    long longest =
        Math.min(Limits.asJson(intake.limits().inMemory()), catalog.values().memory().limit() / 8);
    return new Reading(request.choices(), preview, sink, longest, intake.memory()::grow);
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
