package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.Nginx;
import io.multikey.testing.Noise;
import io.multikey.testing.Postgres;
import io.multikey.testing.Programs;
import io.multikey.testing.Service;
import io.multikey.testing.Shell;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import io.multikey.testing.Wire;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Large values through one service with a heap of 256 MB, moved by curl, beside plain tools that
 * move the same bytes.
 */
record ValueRun(Plan plan, Report report, Dataset data, String name, Service service, Path file) {
  private static final int MIB = 1 << 20;
  private static final int CHUNK = 256 << 10;

  /** A file that does not compress. */
  static Path noise(Path file, int mebibytes) {
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int i = 0; i < mebibytes; i++) {
        out.write(Noise.of(i, MIB));
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private TestSection section() {
    return new TestSection(service.client(), "bench");
  }

  void againstFileAndNginx() {
    Shell shell = new Shell().with("FILE", file);
    throughput(
        "Upload",
        this::upload,
        () -> {
          shell.run("rm -f copy; sync");
          return seconds(shell, "sha256sum $FILE && cp $FILE copy && sync");
        },
        0.4,
        "sha256sum, cp and sync");
    shell.run("rm copy");
    try (Nginx nginx = new Nginx(service, file.getParent())) {
      throughput(
          "Download",
          this::download,
          () -> curl(nginx.files().base() + "/" + file.getFileName()),
          0.3,
          "nginx");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same chunks, into and out of a table like ours, through psql. */
  void againstCopy(String database) {
    Postgres postgres = Postgres.shared();
    upload();
    Shell shell =
        new Shell()
            .with("PGHOST", "127.0.0.1")
            .with("PGPORT", postgres.port())
            .with("PGUSER", "postgres")
            .with("PGDATABASE", database);
    shell.run(
        "psql -Xqc 'COPY value_chunk TO STDOUT (FORMAT binary)' > chunks; psql -Xqc 'CREATE TABLE"
            + " copied (LIKE value_chunk INCLUDING ALL)'");
    Runnable settle =
        () ->
            Stream.of("VACUUM", "CHECKPOINT")
                .forEach(statement -> postgres.query(database, statement));
    throughput(
        "Upload",
        () -> {
          dropValues();
          settle.run();
          return upload();
        },
        () -> {
          postgres.query(database, "TRUNCATE copied");
          settle.run();
          return seconds(shell, "psql -Xqc 'COPY copied FROM STDIN (FORMAT binary)' < chunks");
        },
        0.7,
        "COPY");
    settle.run();
    throughput(
        "Download",
        this::download,
        () -> seconds(shell, "psql -Xqc 'COPY copied TO STDOUT (FORMAT binary)' > /dev/null"),
        0.7,
        "COPY");
    postgres.query(database, "DROP TABLE copied");
    shell.run("rm chunks");
  }

  /** What should not depend on the size of a value. */
  void smallAnswers() {
    Client large = section().v2().at("/items/large/value");
    Client small = section().v2().at("/items/small/value");
    small.put("", Noise.of(1, MIB)).ok();
    Map<String, Function<Client, Runnable>> requests = new LinkedHashMap<>();
    requests.put("HEAD", client -> () -> client.send("HEAD", "", null).is(200));
    requests.put(
        "304",
        client -> {
          Client knowing =
              client.with("If-None-Match", client.send("HEAD", "", null).header("ETag"));
          return () -> knowing.get("").is(304);
        });
    requests.put(
        "One-byte range",
        client -> {
          long size = Long.parseLong(client.send("HEAD", "", null).header("Content-Length"));
          return () ->
              client
                  .with("Range", "bytes=" + (size - CHUNK) + "-" + (size - CHUNK))
                  .get("")
                  .is(206);
        });
    requests.forEach(
        (what, request) -> {
          List<Figure> times =
              plan.medians(
                  Stream.of(large, small)
                      .map(
                          client ->
                              plan.withShortWarmUp().warm(Plan.repeating(request.apply(client))))
                      .toList());
          report.atMost(
              what + ", large / 1 MiB, " + name,
              add(what + " of the large value", times.get(0))
                  / add(what + " of 1 MiB", times.get(1)),
              2);
        });
  }

  void writesBesideASlowUpload() {
    Wrk writes =
        new Wrk(
            data,
            service.client(),
            data.requests(
                "overwrites",
                IntStream.range(0, 1000).mapToObj(n -> Dataset.post(List.of("small" + n)))),
            0);
    plan.warm(writes::run);
    List<Figure> rates =
        plan.medians(
            List.of(
                seconds -> {
                  try (Wire upload = new Wire(section().v2(), "PUT", "/values/slow", 1L << 30)) {
                    AtomicBoolean going = new AtomicBoolean(true);
                    // A MiB each second.
                    CompletableFuture<Void> sending =
                        CompletableFuture.runAsync(
                            () -> {
                              while (going.get()) {
                                upload.send(Noise.of(1, MIB / 16), 0, MIB / 16);
                                Together.pause(1000 / 16);
                              }
                            });
                    Figure rate = writes.run(seconds);
                    going.set(false);
                    sending.join();
                    return rate;
                  }
                },
                writes::run));
    report.atLeast(
        "Small writes beside a slow upload / without, " + name,
        add("Small writes beside a slow upload", rates.get(0))
            / add("Small writes alone", rates.get(1)),
        0.8);
  }

  /**
   * The largest value goes up and down while four clients upload and four download, over and over.
   */
  void crowd(Path largest, Path other) {
    String etag = section().v2().put("/values/watched", "before").ok().get("etag").asText();
    Client knowing = section().v2().within(Duration.ofHours(1)).with("If-None-Match", etag);
    List<CompletableFuture<Answered>> waits =
        Stream.generate(() -> knowing.getLater("/values/watched?wait=3600")).limit(1000).toList();
    Together.until(
        "all clients wait", () -> service.metric("storage_waiting_clients") == waits.size());
    String sum = sha256sum("cat " + other);
    assertThat(put(other, "other")).isEqualTo(sum);
    AtomicBoolean going = new AtomicBoolean(true);
    List<Integer> transfers =
        Together.run(
            9,
            n -> {
              int count = 0;
              try {
                if (n == 0) {
                  assertThat(List.of(put(largest, "largest"), get("largest")))
                      .containsOnly(sha256sum("cat " + largest));
                  return 2;
                }
                do {
                  assertThat(n % 2 == 0 ? put(other, "other" + n) : get("other")).isEqualTo(sum);
                  count++;
                } while (going.get());
                return count;
              } finally {
                going.set(false);
              }
            });
    section().v2().put("/values/watched", "after").is(200);
    assertThat(waits).allMatch(wait -> wait.join().value().equals("after"));
    add(
        "Transfers in the crowd, each with the right checksum",
        Figure.of(transfers.stream().mapToInt(count -> count).sum(), ""));
  }

  private String put(Path source, String key) {
    return Client.parse(
            Programs.run("curl", "-fsS", "--noproxy", "*", "-T", source.toString(), url(key)))
        .get("sha256")
        .asText();
  }

  private String get(String key) {
    return sha256sum("curl -fsS --noproxy '*' " + url(key));
  }

  private static String sha256sum(String source) {
    return Programs.run("bash", "-o", "pipefail", "-c", source + " | sha256sum").substring(0, 64);
  }

  private String url(String key) {
    return section().v2().base() + "/items/" + key + "/value";
  }

  /** Without the sweep of an earlier run's value going on beside it. */
  private double upload() {
    dropValues();
    return Plan.secondsOf(() -> put(file, "large"));
  }

  private void dropValues() {
    assertThat(section().v2().delete("?force=true").status()).isIn(204, 404);
  }

  private double download() {
    return curl(url("large"));
  }

  private double curl(String url) {
    return Plan.secondsOf(
        () ->
            assertThat(
                    Programs.run(
                        "curl",
                        "-fsS",
                        "--noproxy",
                        "*",
                        "-o",
                        "/dev/null",
                        "-w",
                        "%{size_download}",
                        url))
                .isEqualTo("" + file.toFile().length()));
  }

  private static double seconds(Shell shell, String script) {
    return Plan.secondsOf(() -> shell.run(script));
  }

  /** Each side gives its seconds. */
  private void throughput(
      String what, DoubleSupplier ours, DoubleSupplier theirs, double target, String rival) {
    double mebibytes = (double) file.toFile().length() / MIB;
    List<Figure> rates =
        plan.medians(
            Stream.of(ours, theirs)
                .<IntFunction<Figure>>map(
                    side -> unused -> Figure.of(mebibytes / side.getAsDouble(), "MiB/s"))
                .toList());
    report.atLeast(
        what + ", " + name + " / " + rival,
        add(what, rates.get(0)) / add(what + " by " + rival, rates.get(1)),
        target);
  }

  private double add(String what, Figure figure) {
    report.add(0, what + ", " + name, figure);
    return figure.value();
  }
}
