package io.multikey.app;

import io.multikey.app.config.DevDatabase;
import io.multikey.store.CannotOpen;
import io.quarkus.arc.profile.IfBuildProfile;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jboss.logging.Logger;

/** Runs PostgreSQL from Maven's jars. No other build has this bean, or the jars that it needs. */
@Singleton
@IfBuildProfile("dev")
final class EmbeddedDevDatabase implements DevDatabase {
  private static final Logger LOG = Logger.getLogger(EmbeddedDevDatabase.class);

  /** Nobody stops the server on a reload; the library does so when the JVM exits. */
  @Override
  public void start(int port) {
    if (isListening(port)) {
      return;
    }
    Path folder = Path.of("data", "dev-postgres").toAbsolutePath();
    LOG.infof("Starting PostgreSQL for dev mode on port %d, with its data in %s", port, folder);
    try {
      Files.createDirectories(folder);
      EmbeddedPostgres.builder()
          .setPort(port)
          .setDataDirectory(folder)
          .setCleanDataDirectory(false)
          .setServerConfig("fsync", "on")
          .setServerConfig("synchronous_commit", "on")
          .setPGStartupWait(Duration.ofMinutes(1))
          .start();
    } catch (IOException e) {
      throw new CannotOpen("The embedded PostgreSQL did not start", e);
    }
  }

  private static boolean isListening(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
