package io.multikey.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Required;
import io.multikey.testing.Scratch;
import io.multikey.testing.Together;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Redis with one set of item numbers for each tag. It finds the items, and fetches no value. */
final class RedisPeer implements AutoCloseable {
  private static final int PIPELINE = 32;

  private final Process server;
  private final Dataset data;
  private int sent;
  private Socket socket;
  private OutputStream out;
  private BufferedReader in;

  RedisPeer(Dataset data) throws IOException {
    this.data = data;
    int port = Scratch.port();
    server =
        new ProcessBuilder(
                Required.program("redis-server").toString(),
                "--bind",
                "127.0.0.1",
                "--port",
                "" + port,
                "--save",
                "")
            .directory(Scratch.folder().toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Together.until("Redis listens", () -> connect(port));
  }

  /** Loads the data, checks the answers, and returns a run of so many seconds. */
  IntFunction<Figure> lookups(List<List<String>> queries) {
    data.carriers()
        .forEach(
            (tag, items) -> {
              send(
                  "SADD",
                  Stream.concat(Stream.of(tag), items.stream().map(String::valueOf)).toList());
              reply();
            });
    for (List<String> query : queries.subList(0, Math.min(queries.size(), Dataset.QUERIES))) {
      send("SINTER", query);
      assertThat(reply().stream().map(Integer::valueOf))
          .containsExactlyInAnyOrderElementsOf(data.matches(query));
    }
    return seconds -> run(queries, seconds);
  }

  Figure memory() {
    send("MEMORY", List.of("STATS"));
    List<String> statistics = reply();
    return Figure.of(
        Long.parseLong(statistics.get(statistics.indexOf("total.allocated") + 1)) / 1e6, "MB");
  }

  @Override
  public void close() throws IOException {
    server.destroyForcibly();
    socket.close();
  }

  /** A latency here is that of a whole pipeline, as it is for one of wrk's 32 connections. */
  private Figure run(List<List<String>> queries, int seconds) {
    long start = System.nanoTime();
    List<Double> millis = new ArrayList<>();
    while (System.nanoTime() - start < seconds * 1e9) {
      int first = sent;
      sent += PIPELINE;
      millis.add(
          1000
              * Plan.secondsOf(
                  () -> {
                    IntStream.range(first, first + PIPELINE)
                        .forEach(i -> send("SINTER", queries.get(i % queries.size())));
                    IntStream.range(0, PIPELINE).forEach(i -> reply());
                  }));
    }
    Collections.sort(millis);
    return new Figure(
        millis.size() * PIPELINE * 1e9 / (System.nanoTime() - start),
        "/s",
        millis.get(millis.size() * 99 / 100));
  }

  private boolean connect(int port) {
    try {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setTcpNoDelay(true);
      out = new BufferedOutputStream(socket.getOutputStream());
      in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private void send(String command, List<String> arguments) {
    StringBuilder text = new StringBuilder("*" + (arguments.size() + 1) + "\r\n");
    Stream.concat(Stream.of(command), arguments.stream())
        .forEach(
            word ->
                text.append('$').append(word.length()).append("\r\n").append(word).append("\r\n"));
    try {
      out.write(text.toString().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The next reply, flattened. */
  private List<String> reply() {
    try {
      out.flush();
      String line = in.readLine();
      if (line.startsWith("*")) {
        return Stream.generate(this::reply)
            .limit(Long.parseLong(line.substring(1)))
            .flatMap(List::stream)
            .toList();
      }
      assertThat(line).doesNotStartWith("-");
      return List.of(line.startsWith("$") ? in.readLine() : line.substring(1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
