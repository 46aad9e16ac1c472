package io.multikey.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Folders and ports for the processes that tests start. */
public final class Scratch {
  /**
   * Below the range that the system gives to outgoing connections, which could take a port first.
   */
  private static final int FIRST_PORT = 20_000;

  private static final int LAST_PORT = 32_000;
  private static final int PORTS_FOR_ONE_JVM = 1000;

  /** Held open, so that other JVMs that run tests meanwhile take other ports. */
  private static final ServerSocket CLAIM = listen(FIRST_PORT, PORTS_FOR_ONE_JVM);

  private static int lastPort = CLAIM.getLocalPort();

  private static final Deque<Runnable> CLEAN_UPS = new ConcurrentLinkedDeque<>();

  private Scratch() {}

  /** A new folder outside the project, which is deleted when the tests end. */
  public static Path folder() {
    try {
      Path folder = Files.createTempDirectory("multikey-test-");
      atExit(() -> delete(folder));
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs these last to first, so that a server stops before its folder goes. */
  public static synchronized void atExit(Runnable cleanUp) {
    if (CLEAN_UPS.isEmpty()) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> CLEAN_UPS.forEach(Runnable::run)));
    }
    CLEAN_UPS.push(cleanUp);
  }

  public static synchronized int port() {
    try (ServerSocket socket = listen(lastPort + 1, 1)) {
      lastPort = socket.getLocalPort();
      return lastPort;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ServerSocket listen(int from, int step) {
    for (int port = from; ; port += step) {
      try {
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
      } catch (IOException taken) {
        assertThat(port).as("a free port").isLessThan(LAST_PORT);
      }
    }
  }

  public static void delete(Path folder) {
    File[] children = Files.isSymbolicLink(folder) ? null : folder.toFile().listFiles();
    for (File child : children == null ? new File[0] : children) {
      delete(child.toPath());
    }
    folder.toFile().delete();
  }
}
