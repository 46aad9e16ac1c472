package io.multikey.transfer;

import static java.util.concurrent.CompletableFuture.delayedExecutor;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.catalog.WritePathContract;
import io.multikey.model.Details;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.store.memory.MemoryStore;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ChunksTest {
  @Test
  void anImportThatStopsCountsTheChunkThatWasUnderWay() {
    SectionName section = new SectionName("s");
    ImportReport report = new ImportReport(Format.CSV);
    try (Catalog catalog =
            new Catalog(new MemoryStore(), WritePathContract.options(1 << 20, Duration.ZERO, 3));
        Chunks chunks =
            new Chunks(
                report,
                () -> catalog.values().intake(section, false),
                1,
                work ->
                    supplyAsync(() -> work, delayedExecutor(200, MILLISECONDS))
                        .thenCompose(late -> catalog.write(section, false, Note.NONE, late))
                        .thenApply(Outcome::result),
                progress -> {})) {
      chunks.row(
          new RowSink.Place(1, 1),
          new Row(
              new Key("k"), TagList.EMPTY, Details.NONE, null, null, Row.LINK, null, null, null));
    }
    assertThat(report.progress().imported()).isOne();
  }
}
