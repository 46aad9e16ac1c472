package io.multikey.app.config;

import java.nio.file.Files;
import java.nio.file.Path;

/** What the process runs in. */
final class Surroundings {
  private Surroundings() {}

  static boolean isKubernetes() {
    return System.getenv("KUBERNETES_SERVICE_HOST") != null;
  }

  static boolean isContainer() {
    return isKubernetes()
        || Files.exists(Path.of("/.dockerenv"))
        || Files.exists(Path.of("/run/.containerenv"));
  }
}
