package io.multikey.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Client;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What {@link ReleaseRecorder} kept of one release. */
record Release(int number) {
  private static final Path ALL = Path.of("src/test/resources/releases");

  static List<Release> all() {
    String[] folders = ALL.toFile().list((parent, name) -> name.matches("[0-9]+"));
    assertThat(folders).isNotEmpty();
    return Stream.of(folders).map(Integer::valueOf).sorted().map(Release::new).toList();
  }

  Path file(String name) {
    return ALL.resolve(Integer.toString(number)).resolve(name);
  }

  String text(String name) {
    try {
      return Files.readString(file(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<String> lines(String name) {
    List<String> lines = text(name).lines().toList();
    assertThat(lines).as(name).isNotEmpty();
    return lines;
  }

  /** A list of the surface, without the lines that withdrawn.txt lets go. */
  List<String> promised(String list) {
    List<String> withdrawn =
        lines("../withdrawn.txt").stream().filter(line -> line.matches("[^#].*")).toList();
    return lines("surface/" + list).stream()
        .filter(line -> withdrawn.stream().noneMatch(line::matches))
        .toList();
  }

  List<JsonNode> records(String name) {
    return lines(name).stream().map(Client::parse).toList();
  }

  void write(String name, Collection<?> lines) throws IOException {
    Files.createDirectories(file(name).getParent());
    Files.write(file(name), lines.stream().map(Object::toString).toList());
  }

  @Override
  public String toString() {
    return "release " + number;
  }
}
