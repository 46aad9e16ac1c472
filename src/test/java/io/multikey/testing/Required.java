package io.multikey.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Some tests need programs or files that a developer's machine may lack. CI may skip none. */
public final class Required {
  private Required() {}

  public static boolean inThisRun() {
    return Boolean.getBoolean("tests.required");
  }

  /**
   * A program on the PATH or in a system folder. Without it the test is skipped, or fails in CI.
   */
  public static Path program(String... names) {
    Optional<Path> found =
        Stream.of(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator))
            .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    Assumptions.assumeTrue(found.isPresent() || inThisRun(), names[0] + " is not installed");
    return found.orElseThrow(() -> new AssertionError(names[0] + " is not installed"));
  }
}
