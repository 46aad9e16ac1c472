package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Sends the requests in a file from 32 keep-alive connections. Each run goes on where the last
 * ended.
 */
final class Wrk {
  private static final String SCRIPT =
      """
      local threads = {}
      function setup(thread)
        table.insert(threads, thread)
      end
      local file, body
      function init(args)
        file = io.open(args[1], "rb")
        body = "Content-Type: text/plain\\r\\nContent-Length: 256\\r\\n\\r\\n" .. string.rep("x", 240)
        position = tonumber(args[2])
        file:seek("set", position)
        headers = " HTTP/1.1\\r\\nHost: localhost\\r\\n" .. args[3]
        math.randomseed(os.time() + position)
      end
      local function fresh() return body .. string.format("%016d", math.random(2 ^ 50)) end
      function request()
        local line = file:read("*l")
        if not line then
          position = file:seek("set")
          line = file:read("*l")
        end
        position = position + #line + 1
        return line .. headers .. (line:byte() == 80 and fresh() or "\\r\\n")
      end
      function done(summary, latency)
        local e = summary.errors
        print(string.format("RESULT %d %d %d %d %d %d", summary.requests, summary.duration, latency:percentile(99), e.status, e.connect + e.read + e.write + e.timeout, threads[1]:get("position")))
      end
      """;

  private final Path script;
  private final String base;
  private final Path requests;
  private final double refusedShare;
  private String headers = "";
  private long sent;
  private long position;

  /** At most this share of the answers may have a status of 400 or more. */
  Wrk(Dataset data, Client client, Path requests, double refusedShare) {
    this.script = data.file("requests.lua", SCRIPT.lines());
    this.base = client.base();
    this.requests = requests;
    this.refusedShare = refusedShare;
  }

  Wrk with(String header) {
    headers += header + "\r\n";
    return this;
  }

  long sent() {
    return sent;
  }

  Figure run(int seconds) {
    String output =
        Programs.run(
            Required.program("wrk").toString(),
            "-t1",
            "-c32",
            "--timeout=30s",
            "-d" + seconds + "s",
            "-s",
            script.toString(),
            base,
            "--",
            requests.toString(),
            Long.toString(position),
            headers);
    long[] result =
        Stream.of(output.replaceFirst("(?s).*RESULT ", "").strip().split(" "))
            .mapToLong(Long::parseLong)
            .toArray();
    assertThat(result[4]).as("socket errors in %s", output).isZero();
    assertThat((double) result[3])
        .as("refusals in %s", output)
        .isLessThanOrEqualTo(refusedShare * result[0]);
    sent += result[0];
    position = result[5];
    return new Figure(result[0] * 1e6 / result[1], "/s", result[2] / 1000.0);
  }
}
