package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** PostgreSQL is the one engine that stores times as times, and not as numbers. */
class PostgresTimesIT {
  /** The ends of the range, and days that the Julian calendar or a time zone counts differently. */
  private static final List<String> TIMES =
      List.of(
          "0001-01-01T00:00:00Z",
          "1500-02-28T23:59:59.999Z",
          "1500-03-01T00:00:00Z",
          "1582-10-10T12:00:00Z",
          "1883-11-18T19:59:59.001Z",
          "1969-12-31T23:59:59.999Z",
          "2021-11-07T08:30:00Z",
          "9999-12-31T23:59:59.999Z");

  @Test
  void timesStayAsTheyWereImportedOnEveryPathAndInEveryZone() {
    String url = Postgres.shared().newUrl();
    try (Service east = Service.on(url).launch();
        Service west =
            Service.on(url, "mkstorage.cache.size=0")
                .option("-Duser.timezone=America/Los_Angeles")
                .start()) {
      List<Client> replicas = List.of(east.awaitReady().client(), west.client());
      for (int writer = 0; writer < 2; writer++) {
        // Few rows are inserted, and many are copied.
        for (int copies : List.of(1, 5)) {
          TestSection section = TestSection.fresh(replicas.get(writer));
          section.v2().post("/import?format=jsonl", rows(copies)).is(200);
          TestSection other = new TestSection(replicas.get(1 - writer), section.name());
          assertFound(other, copies);
          assertKeptByUpdates(section, other);
        }
      }
    }
  }

  private static String rows(int copies) {
    return IntStream.range(0, copies * TIMES.size())
        .mapToObj(
            n ->
                "{'key':'k%d','tags':['t'],'createdAt':'%2$s','updatedAt':'%2$s'}\n"
                    .formatted(n, TIMES.get(n % TIMES.size()))
                    .replace('\'', '"'))
        .collect(Collectors.joining());
  }

  private static void assertFound(TestSection section, long copies) {
    for (int n = 0; n < TIMES.size(); n++) {
      assertThat(time(section, n, "updatedAt")).isEqualTo(TIMES.get(n));
      assertThat(section.v2().get("/items?updatedBefore=" + TIMES.get(n)).total())
          .isEqualTo(copies * n);
      assertThat(section.v2().get("/items?updatedAfter=" + TIMES.get(n)).total())
          .isEqualTo(copies * (TIMES.size() - n - 1));
    }
  }

  private static void assertKeptByUpdates(TestSection section, TestSection other) {
    for (int n = 0; n < TIMES.size(); n++) {
      section.v2().patch("/items/k" + n, Map.of("name", "once")).ok();
      other.v2().patch("/items/k" + n, Map.of("name", "twice")).ok();
      assertThat(time(section, n, "createdAt")).isEqualTo(TIMES.get(n));
    }
    TestSection copy = TestSection.fresh(other.service());
    copy.v2().post("/import", section.v2().get("/export").bytes()).is(200);
    assertThat(copy.contents()).isEqualTo(section.contents());
  }

  private static Instant time(TestSection section, int item, String field) {
    return Instant.parse(section.v2().get("/items/k" + item).ok().get(field).asText());
  }
}
