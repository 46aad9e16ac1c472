package io.multikey.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A small Spring Cloud Config repository, and the programs in src/test/clients that use one. */
public final class ConfigRepository {
  /** Six files apply to order-service under the profiles prod and eu. */
  public static final List<String> FILES =
      List.of(
          "application.yml",
              """
              # For all.
              greeting: hello
              pool: 4
              region: none
              hosts: [a, b, c]
              log:
                level: info
              ---
              spring.config.activate.on-profile: prod
              log:
                level: warn
              """,
          "order-service.yml", "greeting: grüß dich\ntimeout: 30s\nowner: yml\nurl: db-${region}",
          "order-service.properties", "owner=properties",
          "application-prod.yml", "pool: 16\nregion: us",
          "order-service-prod.yml", "pool: 32\nhosts: [p, q]",
          "application-eu.yml", "region: eu",
          "billing.yml", "greeting: not for orders");

  private ConfigRepository() {}

  public static byte[] zip() {
    return Archives.zip(FILES.toArray(String[]::new));
  }

  /** A copy of a program's folder, outside the project. */
  public static Path copyOf(String program) {
    Path folder = Scratch.folder();
    Programs.run("cp", "-R", "src/test/clients/" + program + "/.", folder.toString());
    return folder;
  }

  /** The same, after its build. */
  public static Path built(String program) {
    Path folder = copyOf(program);
    Programs.run(
        "./mvnw",
        "-B",
        "-ntp",
        "-q",
        "-f",
        folder.resolve("pom.xml").toString(),
        "package",
        "-Dmaven.test.skip");
    return folder;
  }

  /** The command for a JVM like this one. */
  public static List<String> java(String... arguments) {
    return Stream.concat(
            Stream.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()),
            Stream.of(arguments))
        .toList();
  }
}
