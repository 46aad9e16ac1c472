package io.multikey.testing;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The package's classes as the JVM has parsed them, which shortens each of many starts. */
final class ClassArchive {
  private ClassArchive() {}

  /** The JVM's option for the archive. The first test JVM that asks makes it. */
  static synchronized String option(Path jar) {
    Path archive = Path.of("target/service.jsa").toAbsolutePath();
    try (FileChannel turn = FileChannel.open(Path.of(archive + ".lock"), CREATE, WRITE)) {
      turn.lock();
      if (archive.toFile().lastModified() < jar.toFile().lastModified()) {
        record(archive);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "-XX:SharedArchiveFile=" + archive;
  }

  private static void record(Path archive) throws IOException {
    Path draft = Path.of(archive + ".new");
    Service recording = Service.on(Postgres.shared().newUrl()).untuned();
    Service.QUICK_START.forEach(recording::option);
    try (Service service = recording.option("-XX:ArchiveClassesAtExit=" + draft).start()) {
      TestSection.fresh(service.client()).with("k", "a").value("a").is(200);
      service.signal("TERM");
      service.awaitExit();
    }
    Files.move(draft, archive, StandardCopyOption.REPLACE_EXISTING);
  }
}
