package io.multikey.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.ConfigRepository;
import io.multikey.testing.Scratch;
import io.multikey.testing.Together;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The same request to Multikey and to Spring's server with its native backend, on the same files.
 */
record SpringRun(EngineRun run) {
  private static final String REQUEST = "/order-service/prod,eu";

  void compare() {
    try {
      measure();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void measure() throws IOException {
    Client own = run.service().client();
    own.post("/v2/sections/config/import?format=spring", ConfigRepository.zip()).is(200);
    Path files = Scratch.folder();
    for (int i = 0; i < ConfigRepository.FILES.size(); i += 2) {
      Files.writeString(
          files.resolve(ConfigRepository.FILES.get(i)), ConfigRepository.FILES.get(i + 1));
    }
    int port = Scratch.port();
    Process server =
        new ProcessBuilder(
                ConfigRepository.java(
                    "-jar",
                    ConfigRepository.built("spring-server").resolve("target/app.jar").toString(),
                    "--server.address=127.0.0.1",
                    "--server.port=" + port,
                    "--logging.level.root=WARN",
                    "--spring.profiles.active=native",
                    "--spring.cloud.config.server.native.search-locations=" + files.toUri()))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      Client peer = new Client("http://127.0.0.1:" + port);
      Together.until("Spring's server answers", () -> peer.get(REQUEST).status() == 200);
      assertThat(own.get("/spring/config" + REQUEST).properties())
          .isNotEmpty()
          .isEqualTo(peer.get(REQUEST).properties());
      run.compete(
          "Spring requests",
          run.plan().warm(wrk(own, "/spring/config")::run),
          List.of(new Rival("Spring's server", run.plan().warm(wrk(peer, "")::run))));
    } finally {
      server.destroyForcibly();
    }
    int size = run.data().size;
    run.report()
        .atLeast(
            "Spring requests / Spring's server",
            run.report().get(size, "Spring requests, " + run.name())
                / run.report().get(size, "Spring's server beside " + run.name()),
            30);
  }

  private Wrk wrk(Client client, String base) {
    return new Wrk(
        run.data(),
        client,
        run.data().requests("spring" + base.length(), Stream.of("GET " + base + REQUEST)),
        0);
  }
}
