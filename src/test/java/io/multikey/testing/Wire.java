package io.multikey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;

/** One request on a socket of its own, sent and read at the test's pace. */
public final class Wire implements AutoCloseable {
  private final Socket socket = new Socket();

  /** Sends the head of a request, with a Content-Length unless that is negative. */
  public Wire(Client client, String method, String path, long length) {
    URI uri = URI.create(client.base() + path);
    try {
      // So that a reader who stops holds the service up.
      socket.setReceiveBufferSize(1 << 16);
      socket.setSoTimeout(90_000);
      socket.connect(new InetSocketAddress(uri.getHost(), uri.getPort()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] head =
        (method
                + " "
                + uri.getRawPath()
                + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
                + (length < 0 ? "" : "Content-Length: " + length + "\r\n")
                + "\r\n")
            .getBytes(UTF_8);
    send(head, 0, head.length);
  }

  public Wire send(byte[] bytes, int from, int to) {
    try {
      socket.getOutputStream().write(bytes, from, to - from);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The status line and headers of the response. */
  public String head() {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      byte[] next = read(1);
      assertThat(next).as("what follows %s", head).hasSize(1);
      head.append((char) next[0]);
    }
    return head.toString();
  }

  /** So many bytes, or those up to the end of the connection, however it ends. */
  public byte[] read(int length) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[Math.min(length, 1 << 16)];
    try {
      for (int count = 0; count >= 0 && bytes.size() < length; ) {
        count =
            socket.getInputStream().read(buffer, 0, Math.min(buffer.length, length - bytes.size()));
        bytes.write(buffer, 0, Math.max(0, count));
      }
    } catch (SocketException reset) {
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
