package io.multikey.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.multikey.testing.Scratch;
import io.multikey.testing.Together;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A TCP relay on loopback between the service and PostgreSQL, which can fail as networks do. */
final class Relay implements AutoCloseable {
  /** The end of the server's message that a commit has succeeded. */
  private static final String COMMITTED = "COMMIT\0";

  private final ServerSocket listener =
      new ServerSocket(Scratch.port(), 200, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicInteger commitsToCut = new AtomicInteger();
  private final int target;
  private volatile boolean silent;

  Relay(int target) throws IOException {
    this.target = target;
    inBackground(this::accept);
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Lets the next commits reach the server, and cuts the connection before its answer. */
  void cutDuringCommits(int count) {
    commitsToCut.set(count);
    Together.until("the commits are cut", () -> commitsToCut.get() <= 0);
  }

  void cutAll() {
    sockets.forEach(this::cut);
  }

  /** While silent, bytes are held back and nobody is told. */
  void silence(boolean on) {
    silent = on;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    silent = false;
    cutAll();
  }

  private void accept() {
    while (!listener.isClosed()) {
      Socket client = null;
      try {
        client = listener.accept();
        Socket from = client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
        sockets.addAll(List.of(client, server));
        inBackground(() -> pump(from, server, false));
        inBackground(() -> pump(server, from, true));
      } catch (IOException e) {
        Optional.ofNullable(client).ifPresent(this::cut);
      }
    }
  }

  private void pump(Socket from, Socket to, boolean fromServer) {
    byte[] buffer = new byte[1 << 14];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int read = 0; read >= 0; ) {
        to.getOutputStream().write(buffer, 0, read);
        read = from.getInputStream().read(buffer);
        while (silent) {
          Together.pause(20);
        }

        if (fromServer
            && read > 0
            && commitsToCut.get() > 0
            && new String(buffer, 0, read, ISO_8859_1).contains(COMMITTED)
            && commitsToCut.getAndDecrement() > 0) {
          return;
        }
      }
    } catch (IOException e) {
      sockets.remove(from);
    }
  }

  private void cut(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }
}
