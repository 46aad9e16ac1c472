package io.multikey.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Noise;
import io.multikey.testing.Required;
import io.multikey.testing.Service;
import io.multikey.testing.Slow;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** One process on SQLite, under faults and overload. */
@Slow
class SingleProcessIT {
  @Test
  void aKillUnderLoadLosesNoAcknowledgedWrite() {
    try (Service service = new Service().start()) {
      Workload workload = new Workload(service);
      for (int round = 0; round <= ReplicasIT.ROUNDS; round++) {
        workload.progress(150);
        service.kill();
        service.start();
      }
      workload.finish("SQLite killed");
    }
  }

  /** The disk is a small tmpfs that only the service's own mount namespace has. */
  @Test
  void aFullDiskRefusesWritesKeepsReadsAndRecovers() throws IOException, InterruptedException {
    String unshare = Required.program("unshare").toString();
    Assumptions.assumeTrue(
        Required.inThisRun() || new ProcessBuilder(unshare, "-rm", "true").start().waitFor() == 0,
        "No user namespaces here");
    String mount =
        "mkdir data && mount -t tmpfs -o size=24m none data && head -c 21000000 /dev/zero >"
            + " data/ballast && exec \"$@\"";
    try (Service service =
        new Service("mkstorage.cache.size=0")
            .through(unshare, "-rm", "sh", "-c", mount, "sh")
            .start()) {
      TestSection section = TestSection.fresh(service.client());
      byte[] value = new byte[100_000];
      new Random(1).nextBytes(value);
      int stored = 0;
      while (stored < 100 && section.v1().post("n" + stored, value).status() == 200) {
        stored++;
      }
      assertThat(stored).isBetween(5, 50);
      section.v1().post("more", value).is(503);
      assertThat(section.v1().post("large", Noise.of(1, 4 << 20)).detail(503, "unavailable"))
          .contains("full");
      assertThat(section.search("").total()).isEqualTo(stored);

      Files.delete(Path.of("/proc/" + service.pid() + "/cwd/data/ballast"));
      section.v1().post("more", value).is(200);
      // An upload that fills the disk gives its room back.
      assertThat(section.v1().post("large", Noise.of(1, 30 << 20)).detail(503, "unavailable"))
          .contains("full");
      section.v1().get("large").is(404);
      Together.until(
          "there is room again",
          () -> section.v1().post("large", Noise.of(2, 4 << 20)).status() == 200);
      assertThat(Noise.sha256(section.v1().get("large").bytes()))
          .isEqualTo(Noise.sha256(Noise.of(2, 4 << 20)));
      IntStream.range(0, stored)
          .forEach(n -> assertThat(section.v1().get("n" + n).bytes()).isEqualTo(value));
      assertThat(service.log()).contains("SQLITE_FULL").doesNotContain(" ERROR ");
    }
  }

  @Test
  void manyLargeUploadsAndDownloadsAtOnceCannotExhaustTheHeap() {
    try (Service service = new Service().option("-Xmx256m").start()) {
      TestSection section = TestSection.fresh(service.client());
      byte[] value = new byte[24 << 20];
      List<Answered> uploads = Together.run(24, n -> section.v1().post("n" + n, value));
      assertThat(uploads).extracting(Answered::status).contains(200).isSubsetOf(200, 503);
      assertThat(uploads)
          .filteredOn(answer -> answer.status() == 503)
          .allMatch(answer -> answer.header("Retry-After") != null);
      section.v1().post("large", value).is(200);
      assertThat(Together.run(24, n -> section.v1().get("large").status()))
          .contains(200)
          .isSubsetOf(200, 503);
      assertThat(section.v1().get("large").bytes()).hasSameSizeAs(value);
      assertThat(service.log()).doesNotContain("OutOfMemoryError");
    }
  }

  @Test
  void sigtermLetsRequestsFinishAndReleasesThoseThatWait() throws IOException {
    try (Service service = new Service().start();
        Socket upload = new Socket(InetAddress.getLoopbackAddress(), service.port())) {
      upload
          .getOutputStream()
          .write(
              "POST /v1/s/slow HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\na"
                  .getBytes(UTF_8));
      CompletableFuture<Answered> waiting =
          service.client().getLater("/v2/sections/quiet/changes?wait=600");
      Together.until("the client waits", () -> service.metric("storage_waiting_clients") == 1);

      service.signal("TERM");
      assertThat(waiting.join().ok().get("changes")).isEmpty();
      upload.getOutputStream().write('b');
      assertThat(new String(upload.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 200");
      service.awaitExit();
      assertThat(service.start().client().get("/v1/s/slow").value()).isEqualTo("ab");
    }
  }
}
