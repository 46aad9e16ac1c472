package io.multikey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;

/** Other people's files, which lie beside the project and never in it. */
public final class RealData {
  private static final Path FOLDER = Path.of(System.getProperty("real.data", "../shared/data"));

  private RealData() {}

  /** Skips the test if the files are not there, unless they are required, as they are in CI. */
  public static byte[] read(String name) {
    Assumptions.assumeTrue(
        Files.isDirectory(FOLDER) || Required.inThisRun(), "There is no real data in " + FOLDER);
    try {
      return Files.readAllBytes(FOLDER.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The tags of each question in cooking.csv, by its id. */
  public static Map<String, List<String>> cooking() {
    Map<String, List<String>> questions = new LinkedHashMap<>();
    new String(read("cooking.csv"), UTF_8)
        .lines()
        .skip(1)
        .forEach(
            line ->
                questions.put(
                    line.substring(0, line.indexOf(',')),
                    List.of(line.substring(line.lastIndexOf(',') + 1).split(" "))));
    return questions;
  }
}
