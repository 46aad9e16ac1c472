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
import java.util.concurrent.atomic.AtomicInteger;

/** Folders and ports for the processes that tests start. */
public final class Scratch {
  /**
   * Below the range that the system gives to outgoing connections, which could take a port first.
   * Each of the JVMs that run tests side by side has its own part.
   */
  private static final AtomicInteger PORT =
      new AtomicInteger(20_000 + Integer.getInteger("fork.number", 0) * 2000);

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

  public static int port() {
    while (true) {
      try (ServerSocket socket =
          new ServerSocket(PORT.incrementAndGet(), 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (IOException taken) {
        assertThat(PORT.get()).as("a free port").isLessThan(32_000);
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
