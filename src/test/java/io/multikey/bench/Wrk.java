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
      local requests, position = {}, 0
      function init(args)
        local body = string.rep("x", 256)
        for line in io.lines(args[1]) do
          local method, path = line:match("(%u+) (.*)")
          requests[#requests + 1] = wrk.format(method, path, {["Content-Type"] = method == "POST" and "text/plain" or nil}, method == "POST" and body or nil)
        end
        position = tonumber(args[2])
      end
      function request()
        position = position % #requests + 1
        return requests[position]
      end
      function done(summary, latency)
        local e = summary.errors
        print(string.format("RESULT %d %d %d %d %d", summary.requests, summary.duration, latency:percentile(99), e.status, e.connect + e.read + e.write + e.timeout))
      end
      """;

  private final Path script;
  private final String base;
  private final Path requests;
  private final double refusedShare;
  private long sent;

  /** At most this share of the answers may have a status of 400 or more. */
  Wrk(Dataset data, Client client, Path requests, double refusedShare) {
    this.script = data.file("requests.lua", SCRIPT.lines());
    this.base = client.base();
    this.requests = requests;
    this.refusedShare = refusedShare;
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
            Long.toString(sent));
    long[] result =
        Stream.of(output.replaceFirst("(?s).*RESULT ", "").strip().split(" "))
            .mapToLong(Long::parseLong)
            .toArray();
    assertThat(result[4]).as("socket errors in %s", output).isZero();
    assertThat((double) result[3])
        .as("refusals in %s", output)
        .isLessThanOrEqualTo(refusedShare * result[0]);
    sent += result[0] + 32;
    return new Figure(result[0] * 1e6 / result[1], "/s", result[2] / 1000.0);
  }
}
