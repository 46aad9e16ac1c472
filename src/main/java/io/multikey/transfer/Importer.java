package io.multikey.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Version;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.read.RowReader;
import io.multikey.transfer.read.RowSink;
import io.multikey.transfer.read.TextFile;
import io.multikey.transfer.read.Upload;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Imports a file. It blocks its thread until the last row is durable. */
public final class Importer {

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
    TextFile file = TextFile.of(upload, request.charset());
    String head = file.head();
    Format recognised = Format.of(head);
    RowReader reader =
        new RowReader(
            file,
            requireNonNullElse(request.format(), recognised),
            request.split(),
            Limits.asJson(request.maxValueBytes()));
    Optional<ExportFormat.Scope> export = ExportFormat.scopeOf(head);
    if (export.isEmpty()) {
      return merge(reader.format(), reader::read);
    }
    ExportFile exported = ExportFile.verified(reader);
    return export.get() == ExportFormat.Scope.SECTION
        ? inOneWrite(draft -> new Restore(draft, request.maxValueBytes(), progress).from(exported))
        : merge(Format.JSONL, exported::readRows);
  }

  static <T> T await(CompletionStage<T> stage) {
    try {
      return stage.toCompletableFuture().join();
    } catch (CompletionException e) {
      throw Refusal.unwrapped(e) instanceof Refusal refusal ? refusal : e;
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
          Chunks chunks =
              new Chunks(
                  report,
                  request.maxValueBytes(),
                  work -> completedFuture(work.apply(draft)),
                  progress);
          rows.accept(chunks);
          chunks.finish();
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
    Chunks chunks = new Chunks(report, request.maxValueBytes(), writer, progress);
    try {
      rows.accept(chunks);
      chunks.finish();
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
        draft -> {
          condition.checkSection(draft);
          return work.apply(draft);
        });
  }
}
