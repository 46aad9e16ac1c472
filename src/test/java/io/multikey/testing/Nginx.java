package io.multikey.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;

/** Debian's nginx in front of a service: once with its defaults, and once with a cache. */
public final class Nginx implements AutoCloseable {
  private static final String CONFIG =
      """
      daemon off;
      master_process off;
      pid nginx.pid;
      events {}
      http {
        access_log off;
        client_body_temp_path body;
        proxy_temp_path proxy;
        fastcgi_temp_path other;
        uwsgi_temp_path other;
        scgi_temp_path other;
        proxy_cache_path cache keys_zone=all:1m;
        server {
          listen 127.0.0.1:PLAIN;
          location / { proxy_pass http://TARGET; }
        }
        server {
          listen 127.0.0.1:CACHING;
          location / {
            proxy_pass http://TARGET;
            proxy_cache all;
            proxy_cache_valid any 10m;
            add_header X-Cache $upstream_cache_status always;
          }
        }
        server {
          listen 127.0.0.1:FILES;
          root ROOT;
          sendfile on;
        }
        server {
          listen 127.0.0.1:ADVISED;
          LOCATION
        }
        PREFIXED
      }
      """;

  private static final String PREFIXED =
      """
      server {
        listen 127.0.0.1:TLS ssl;
        ssl_certificate cert.pem;
        ssl_certificate_key key.pem;
        %s

      }
      """;

  private final int plain = Scratch.port();
  private final int caching = Scratch.port();
  private final int advised = Scratch.port();
  private final int tls = Scratch.port();
  private final int files = Scratch.port();
  private final Process process;

  public Nginx(Service service) throws IOException {
    this(service, Scratch.folder());
  }

  /** Also serves the files in this folder. */
  public Nginx(Service service, Path root) throws IOException {
    String program = Required.program("nginx").toString();
    Path folder = Scratch.folder();
    List<String> advice =
        Pattern.compile("(?s)```nginx\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/proxies.md")))
            .results()
            .map(block -> block.group(1).replace("127.0.0.1:8080", "TARGET"))
            .toList();
    Programs.run(
        Required.program("openssl").toString(),
        "req",
        "-x509",
        "-newkey",
        "ec",
        "-pkeyopt",
        "ec_paramgen_curve:prime256v1",
        "-nodes",
        "-subj",
        "/CN=localhost",
        "-keyout",
        folder.resolve("key.pem").toString(),
        "-out",
        folder.resolve("cert.pem").toString());
    Files.writeString(
        folder.resolve("nginx.conf"),
        CONFIG
            .replace("LOCATION", advice.get(0))
            .replace(
                "PREFIXED",
                PREFIXED
                    .formatted(advice.get(0).replace("location / ", "location /multikey/ "))
                    .replace("TLS", "" + tls))
            .replace("FILES", "" + files)
            .replace("ROOT", root.toString())
            .replace("PLAIN", "" + plain)
            .replace("CACHING", "" + caching)
            .replace("ADVISED", "" + advised)
            .replace("TARGET", "127.0.0.1:" + service.port()));
    Path log = folder.resolve("log");
    process =
        new ProcessBuilder(program, "-p", folder.toString(), "-c", "nginx.conf", "-e", "stderr")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Scratch.atExit(this::close);
    Together.until(
        "nginx answers",
        () -> {
          assertThat(process.isAlive()).as(() -> Assertions.contentOf(log.toFile())).isTrue();
          return plain().get("/actuator/health").status() == 200;
        });
  }

  public Client plain() {
    return on(plain);
  }

  /** The origin at which it ends TLS, and has the same settings for /multikey/ alone. */
  public String secureOrigin() {
    return "https://localhost:" + tls;
  }

  public Client files() {
    return on(files);
  }

  public Client caching() {
    return on(caching);
  }

  /** With the settings that the docs give. */
  public Client advised() {
    return on(advised);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static Client on(int port) {
    return new Client("http://127.0.0.1:" + port);
  }
}
