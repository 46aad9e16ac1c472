package io.multikey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.ConfigRepository;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import io.multikey.testing.Service;
import io.multikey.testing.Slow;
import io.multikey.testing.TestSection;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real clients of Spring Cloud Config, unchanged, each in an application of its own. */
@Slow
class ClientsIT {
  private static final String NAMES = "greeting,pool,region,log.level,owner";
  private static final List<String> RELEASED =
      List.of("greeting=grüß dich", "pool=32", "region=eu", "log.level=warn", "owner=properties");
  private static final String QUICK = "-XX:TieredStopAtLevel=1";

  private static Service service;

  private final TestSection section =
      TestSection.fresh(service.client().with("Authorization", "Bearer writes"));
  private final String url = service.client().base() + "/spring/" + section.name();

  @BeforeAll
  static void start() {
    service =
        new Service(
                "mkstorage.auth.tokens.ci.secret=writes",
                "mkstorage.auth.tokens.ci.write=*",
                "mkstorage.auth.tokens.app.secret=reads",
                "mkstorage.auth.tokens.app.read=*")
            .start();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @BeforeEach
  void releaseAndGoOn() {
    section.v2().post("/import?format=spring", ConfigRepository.zip()).is(200);
    section.v2().put("/snapshots/release-1.0", null).is(201);
    setPool(64);
  }

  @Test
  void springStartsFromASnapshotAndSeesAChangeAfterARefresh() throws IOException {
    Path jar = ConfigRepository.built("spring").resolve("target/app.jar");
    List<String> command =
        ConfigRepository.java(
            QUICK,
            "-jar",
            jar.toString(),
            "--spring.application.name=order-service",
            "--spring.profiles.active=prod,eu",
            "--spring.config.import=configserver:" + url,
            "--spring.cloud.config.username=app",
            "--spring.cloud.config.password=reads");

    assertThat(
            printed(
                with(
                    command,
                    "--spring.cloud.config.label=release-1.0",
                    "--show=" + NAMES + ",url")))
        .isEqualTo(with(RELEASED, "url=db-eu", "hosts=p,q"));

    Process running =
        new ProcessBuilder(with(command, "--spring.cloud.config.label=unknown,main", "--show=pool"))
            .redirectErrorStream(true)
            .start();
    try (BufferedReader output = running.inputReader(UTF_8);
        Writer input = running.outputWriter()) {
      Iterator<String> pools = output.lines().filter(line -> line.startsWith("> pool")).iterator();
      assertThat(pools.next()).isEqualTo("> pool=64");
      setPool(128);
      input.append("\n").flush();
      assertThat(pools.next()).isEqualTo("> pool=128");
    } finally {
      running.destroyForcibly();
    }
  }

  @Test
  void quarkusStartsFromASnapshot() {
    Path jar = ConfigRepository.built("quarkus").resolve("app/target/quarkus-app/quarkus-run.jar");
    List<String> settings =
        Stream.of(
                "enabled=true",
                "fail-fast=true",
                "url=" + url,
                "profiles=prod,eu",
                "label=release-1.0",
                "username=app",
                "password=reads")
            .map("-Dquarkus.spring-cloud-config."::concat)
            .toList();
    List<String> command =
        with(ConfigRepository.java(settings.toArray(String[]::new)), QUICK, "-jar", jar.toString());

    assertThat(printed(with(command, (NAMES + ",url,hosts[0]").split(","))))
        .startsWith(with(RELEASED, "url=db-eu", "hosts[0]=p").toArray(String[]::new));
  }

  @Test
  void nodeStartsFromASnapshot() {
    Path folder = ConfigRepository.copyOf("node");
    Programs.run(
        Required.program("npm").toString(),
        "--prefix",
        folder.toString(),
        "install",
        "--no-audit",
        "--no-fund",
        "--ignore-scripts");
    List<String> command =
        List.of("node", folder.resolve("printer.js").toString(), url, "release-1.0", "reads");

    assertThat(printed(with(command, NAMES.split(",")))).isEqualTo(RELEASED);
  }

  private void setPool(int size) {
    section.v2().put("/items/order-service:prod/value", "pool: " + size).ok();
  }

  private static List<String> printed(List<String> command) {
    return Programs.run(command)
        .lines()
        .filter(line -> line.startsWith("> "))
        .map(line -> line.substring(2))
        .toList();
  }

  private static List<String> with(List<String> list, String... more) {
    return Stream.concat(list.stream(), Stream.of(more)).toList();
  }
}
