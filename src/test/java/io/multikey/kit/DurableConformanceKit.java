package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Noise;
import io.multikey.testing.TestSection;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The kit for an engine that keeps its data when the process dies. */
public abstract class DurableConformanceKit extends ConformanceKit {
  @Override
  public void restart() {
    service().kill();
    service().start();
  }

  @Test
  void everythingInASectionSurvivesAKill() {
    TestSection section = section().with("gone", "x").with("oak", "oak", "tall").with("tea", "tea");
    section.v2().delete("/items/gone").is(204);
    section.v1().with("Content-Type", "image/png").post("picture", new byte[] {0, -1, 2}).is(200);
    section.link("oak", "implies", "tree").is(201);
    section.v2().put("/pins/tree", null).is(201);
    section.set("guard", "distinct").is(200);
    List<String> contents = section.contents();
    String changes = section.v2().get("/changes").value();
    String etag = section.value("tea").header("ETag");

    restart();

    assertThat(section.contents()).isEqualTo(contents);
    assertThat(section.v2().get("/changes").value()).isEqualTo(changes);
    assertThat(section.value("tea").header("ETag")).isEqualTo(etag);
    assertThat(section.v1().get("tree").value()).isEqualTo("oak");
    section.put("second", "tree").refused(409, "pinned");
    section.put("twin", "tea").refused(409, "guarded");
  }

  /** An engine in memory has no blobs. */
  @Test
  void aLargeValueThatRollbacksBringBackCountsOnce() {
    TestSection section = HistoryContract.keeping(section());
    section.v2().put("/items/k/value", Noise.of(2, 300_000)).is(201);
    section.v2().put("/items/k/value", Noise.of(3, 300_000)).is(200);
    for (int point : List.of(2, 3, 2, 3)) {
      section.v2().post("/rollback?key=k&at=" + point, null).is(200);
      assertThat(HistoryContract.figure(section, "historyBytes")).isBetween(300_000L, 310_000L);
    }
    for (int revision = 2; revision <= 7; revision++) {
      assertThat(section.v2().get("/items/k/value?at=" + revision).bytes())
          .isEqualTo(Noise.of(2 + revision % 2, 300_000));
    }
  }
}
