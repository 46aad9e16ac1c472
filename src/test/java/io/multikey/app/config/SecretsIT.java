package io.multikey.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.testing.ClickHouse;
import io.multikey.testing.Client;
import io.multikey.testing.DatabaseServer;
import io.multikey.testing.MariaDb;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;
import io.multikey.testing.Together;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tokens and passwords on the package and on real servers. TokenSettingsTest has more cases. */
class SecretsIT {
  private static final AtomicInteger ROLES = new AtomicInteger();

  /** Makes a role, and a database of the same name, that PostgreSQL asks for this password. */
  private static String role(String password) throws IOException {
    Postgres server = Postgres.shared();
    String name = "guarded" + ROLES.incrementAndGet();
    server.query("postgres", "CREATE ROLE " + name + " LOGIN PASSWORD '" + password + "'");
    server.query(
        "postgres",
        "CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8' OWNER " + name);
    Path rules = Path.of(server.query("postgres", "SHOW hba_file").get(0));
    Files.writeString(rules, "host all " + name + " all scram-sha-256\n" + Files.readString(rules));
    server.query("postgres", "SELECT pg_reload_conf()");
    Together.until("a password is needed", () -> !getsIn(url(name), name, "wrong"));
    return name;
  }

  private static String url(String database) {
    return Postgres.shared().url(database).replace("?user=postgres", "");
  }

  private static boolean getsIn(String url, String user, String password) {
    try (Connection connection = DriverManager.getConnection(url, user, password)) {
      return connection.isValid(5);
    } catch (SQLException e) {
      return false;
    }
  }

  private static SmallRyeConfig derivedFrom(Map<String, String> environment) {
    return new SmallRyeConfigBuilder()
        .addDefaultInterceptors()
        .withSources(new EnvConfigSource(environment, EnvConfigSource.ORDINAL))
        .withSources(new DerivedSettings())
        .build();
  }

  @Test
  void tokensFromEverySourceWorkAndSecretsWorkAsTyped() throws IOException {
    String role = role("hush$$a\\$b${c}d");
    try (Service service =
        new Service("mkstorage.auth.tokens.argument.Secret=hush-1", "logging.level.root=DEBUG")
            .option("-Dmkstorage.auth.tokens.property.secret=hush${a::b}2")
            .env("MKSTORAGE_AUTH_TOKENS_CI_BOT_SECRET", "hush$$3")
            .env("MKSTORAGE_AUTH_TOKENS_CI_BOT_WRITE", "builds")
            .env("MKSTORAGE_STORAGE_PASSWORD", "hush$$a\\$b${c}d")
            .env("OTHER", "hush-4")
            .env("QUARKUS_CONFIG_LOCATIONS", "named.yml")) {
      Files.createDirectory(service.folder().resolve("config"));
      Map<String, String> files =
          Map.of(
              "application.yaml", "mkstorage.auth.tokens.yaml.secret: ${OTHER}",
              "config/application.yml", "mkstorage.auth.tokens: {sub: {secret: hush-5, read: [a]}}",
              ".env", "MKSTORAGE_AUTH_TOKENS_DOT_ENV_SECRET=hush\\6",
              "named.yml",
                  "mkstorage.storage: {url: '%s', username: %s}".formatted(url(role), role));
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.writeString(service.folder().resolve(file.getKey()), file.getValue());
      }
      Client client = service.start().client();
      for (String secret : List.of("-1", "${a::b}2", "$$3", "$3", "-4", "-5", "\\6", "6")) {
        client.with("Authorization", "Bearer hush" + secret).get("/v2/sections").is(200);
      }
      client.get("/v2/sections").is(401);
      client.with("Authorization", "Bearer ${OTHER}").get("/v2/sections").is(401);
      Client bot = client.with("Authorization", "Bearer hush$$3");
      bot.post("/v1/builds/a", "v").is(200);
      bot.post("/v1/other/a", "v").is(403);
      assertThat(Postgres.shared().query(role, "SELECT count(*) FROM item")).containsExactly("1");
      assertThat(service.log()).doesNotContain("hush");
    }
  }

  @Test
  void secretsComeFromFilesAndATokenFollowsItsFile() throws IOException {
    String role = role(" hush${x}$$ ");
    try (Service service =
        Service.on(
                url(role),
                "mkstorage.storage.username=" + role,
                "mkstorage.auth.tokens.other.secret=hush-other",
                "mkstorage.auth.tokens.ci-bot.read=s",
                "mkstorage.auth.tokens.ci-bot.write=s")
            .env("MKSTORAGE_STORAGE_PASSWORD_FILE", "password")
            .env("MKSTORAGE_AUTH_TOKENS_CI_BOT_SECRET_FILE", "token")) {
      Files.writeString(service.folder().resolve("password"), " hush${x}$$ \r\n");
      Path token = Files.writeString(service.folder().resolve("token"), "hush-1\n");
      Client client = service.start().client();
      Predicate<String> works =
          secret ->
              client.with("Authorization", "Bearer " + secret).get("/v2/sections").status() == 200;
      assertThat(works).accepts("hush-1");

      Client old =
          client.with("Authorization", "Bearer hush-1").with("Accept", "text/event-stream");
      try (InputStream events = old.open("/v2/sections/s/changes?since=0")) {
        Files.writeString(token, "hush-2");
        Together.until("the new secret works", () -> works.test("hush-2"));
        assertThat(works).rejects("hush-1");
        client.with("Authorization", "Bearer hush-2").post("/v1/s/later", "v").is(200);
        assertThat(new String(events.readAllBytes(), UTF_8))
            .contains("forbidden")
            .doesNotContain("later");
      }

      Files.writeString(token, "\n");
      Together.until("that is noticed", () -> service.log().contains("is empty"));
      Files.writeString(token, "hush-other");
      Together.until("that is noticed", () -> service.log().contains("the same secret"));
      assertThat(works).accepts("hush-2", "hush-other").rejects("");
      assertThat(service.log()).doesNotContain("hush");
    }
  }

  @Test
  void aPasswordFileThatIsMissingStopsTheStart() {
    assertThatThrownBy(
            () ->
                derivedFrom(
                    Map.of(
                        "MKSTORAGE_STORAGE_URL",
                        url("any"),
                        "MKSTORAGE_STORAGE_PASSWORD_FILE",
                        "hush")))
        .hasMessage("The file of mkstorage.storage.password-file is missing.");
  }

  @Test
  void aBrokenFileOrArgumentStopsTheStartAndShowsNoSecret() throws IOException {
    Service broken = new Service();
    Files.writeString(
        Files.createDirectory(broken.folder().resolve("config")).resolve("application.yml"),
        "mkstorage.auth.tokens.ci.secret: \"hush");
    assertThat(broken.refusal()).contains("application.yml").doesNotContain("hush", "\tat ");
    assertThat(new Service("mkstorage.auth.tokens.ci.secret:hush").refusal())
        .contains("tokens.ci.secret")
        .doesNotContain("hush");
    assertThat(new Service("quarkus.config.locations=gone.yml").refusal())
        .contains("quarkus.config.locations", "gone.yml");
  }

  @ParameterizedTest
  @CsvSource({
    "pa$$word, MKSTORAGE_STORAGE_PASSWORD, pa$$word",
    "pa$word, MKSTORAGE_STORAGE_PASSWORD, pa$$word",
    "pa$$word, MKSTORAGE_STORAGE_PASSWORD, ${OTHER}",
    "pa$word, MKSTORAGE_STORAGE_PASSWORD, ${OTHER}",
    "'a\\$b,c', QUARKUS_DATASOURCE_PASSWORD, 'a\\$b,c'",
    "pa$$word, URL, pa$$word",
    "pa$word, URL, pa$$word",
    "a${b}c, URL, a${b}c"
  })
  void thePoolGetsTheReadingThatPostgresAccepts(String real, String variable, String typed)
      throws IOException {
    String role = role(real);
    Map<String, String> environment =
        new HashMap<>(Map.of("MKSTORAGE_STORAGE_USERNAME", role, "OTHER", "pa$$word"));
    environment.put(variable, typed);
    environment.put(
        "MKSTORAGE_STORAGE_URL",
        url("${MKSTORAGE_STORAGE_USERNAME}")
            + (variable.equals("URL") ? "?password=" + typed : ""));
    SmallRyeConfig config = derivedFrom(environment);
    assertThat(
            getsIn(
                config.getValue("quarkus.datasource.jdbc.url", String.class),
                config.getValue("quarkus.datasource.username", String.class),
                config.getOptionalValue("quarkus.datasource.password", String.class).orElse("")))
        .isTrue();
  }

  @Test
  void mariaDbTakesThePasswordAsTypedAlsoInItsUrl() {
    try (MariaDb server = new MariaDb()) {
      startsWithThePasswordAsTyped(server);
      String url = server.url("mysql") + "?user=multikey&password=" + DatabaseServer.PASSWORD;
      for (String typed : List.of(url, url.replace("$", "$$"))) {
        assertThat(
                derivedFrom(Map.of("MKSTORAGE_STORAGE_URL", typed))
                    .getValue("mkstorage.storage.url", String.class))
            .isEqualTo(url);
      }
    }
  }

  @Test
  void clickHouseTakesThePasswordAsTyped() {
    try (ClickHouse server = new ClickHouse()) {
      startsWithThePasswordAsTyped(server);
    }
  }

  /** Every other test on these servers gives it escaped. */
  private static void startsWithThePasswordAsTyped(DatabaseServer server) {
    assertThat(DatabaseServer.PASSWORD).contains("$$");
    server.start();
    try (Service service =
        server
            .serviceOn(server.newDatabase())
            .set("mkstorage.storage.password=" + DatabaseServer.PASSWORD)
            .start()) {
      service.client().post("/v1/s/a", "v").is(200);
    }
  }
}
