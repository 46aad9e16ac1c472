package io.multikey.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A process of the packaged service, in a folder of its own. With -Dnative it is the executable.
 */
public final class Service implements AutoCloseable {

  public static final Path PACKAGE = Path.of("target/quarkus-app/quarkus-run.jar").toAbsolutePath();

  static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private final Path folder = Scratch.folder();
  private final int port = Scratch.port();
  private final List<String> arguments = new ArrayList<>();
  private final List<String> options =
      new ArrayList<>(List.of("-Xmx512m", "-Duser.language=tr", "-Duser.timezone=Pacific/Chatham"));
  private final List<String> launcher = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private boolean listensWhereTold = true;
  private boolean quickStart = true;
  private Path program = Path.of(System.getProperty("native.image.path", PACKAGE.toString()));
  private Process process;

  /** Each setting is {@code name=value}. */
  public Service(String... settings) {
    set(settings);
    Scratch.atExit(this::close);
  }

  public static Service on(String url, String... settings) {
    return new Service(settings).set("mkstorage.storage.url=" + url);
  }

  public Service set(String... settings) {
    Stream.of(settings).map(setting -> "--" + setting).forEach(arguments::add);
    return this;
  }

  /** An option of the JVM, such as a system property. */
  public Service option(String option) {
    options.add(option);
    return this;
  }

  public Service env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** Runs the service through another program, such as a shell that sets a limit. */
  public Service through(String... command) {
    launcher.addAll(List.of(command));
    return this;
  }

  /** Leaves it to the test to make the service listen on {@link #port}. */
  public Service withoutPortArgument() {
    listensWhereTold = false;
    return this;
  }

  /** The JVM's own defaults, for measurements. */
  public Service untuned() {
    options.clear();
    quickStart = false;
    return this;
  }

  /** Runs another build: a runnable jar, or a native executable. */
  public Service of(Path other) {
    program = other;
    return this;
  }

  public Path folder() {
    return folder;
  }

  public int port() {
    return port;
  }

  public long pid() {
    return process.pid();
  }

  public Client client() {
    return new Client("http://127.0.0.1:" + port);
  }

  /** Starts the process, again if it has ended, and waits until it is ready. */
  public Service start() {
    return launch().awaitReady();
  }

  public Service launch() {
    List<String> command = new ArrayList<>(launcher);
    boolean isJar = program.toString().endsWith(".jar");
    command.add(
        !isJar
            ? program.toString()
            : Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    if (isJar) {
      if (quickStart) {
        command.addAll(QUICK_START);
        command.addAll(program.equals(PACKAGE) ? List.of(ClassArchive.option(program)) : List.of());
      }
      command.addAll(List.of("-jar", program.toString()));
    }
    command.add("--server.address=127.0.0.1");
    command.addAll(listensWhereTold ? List.of("--server.port=" + port) : List.of());
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()));
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("KUBERNETES_") || name.startsWith("MKSTORAGE_"));
    builder.environment().putAll(environment);
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  public Service awaitReady() {
    Together.until(
        "the service is ready",
        () -> {
          assertThat(process.isAlive()).as(this::log).isTrue();
          return client().get("/q/health/ready").status() == 200;
        });
    return this;
  }

  /** Starts a process that must refuse to run, and returns what it said. */
  public String refusal() {
    assertThat(launch().awaitExit()).as(this::log).isNotZero();
    return log();
  }

  public int awaitExit() {
    return process.onExit().orTimeout(90, TimeUnit.SECONDS).join().exitValue();
  }

  /** SIGTERM. */
  public void stop() {
    process.destroy();
    awaitExit();
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly();
    awaitExit();
  }

  /** Sends a signal such as TERM, STOP or CONT. */
  public void signal(String name) {
    Programs.run("kill", "-" + name, Long.toString(pid()));
  }

  public String log() {
    try {
      return Files.readString(folder.resolve("log"), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A metric without labels, or one given with them as the scrape prints it. */
  public double metric(String name) {
    return client()
        .get("/actuator/prometheus")
        .value()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }

  @Override
  public void close() {
    if (process != null) {
      kill();
    }
  }
}
