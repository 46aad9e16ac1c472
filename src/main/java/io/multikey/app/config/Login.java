package io.multikey.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.store.jdbc.MariaDbDialect;
import io.multikey.store.postgres.PostgresStore;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One reading of the settings that lead into a database server. An absent one is empty. */
record Login(String url, String user, String password) {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /**
   * This one, unless only the other gets in. The server is asked only if they differ.
   *
   * @param postgresOptions the properties that the pool gives to the driver
   */
  Login or(Login other, Map<String, String> postgresOptions) {
    return equals(other) || getsIn(postgresOptions) || !other.getsIn(postgresOptions)
        ? this
        : other;
  }

  @Override
  public String toString() {
    return "a login";
  }

  /** Any failure is a no. If both readings fail, the store says why when it is opened. */
  private boolean getsIn(Map<String, String> postgresOptions) {
    try {
      if (url.startsWith(PostgresStore.SCHEME)) {
        return isReadable() && connects(new org.postgresql.Driver(), postgresOptions);
      }
      if (url.startsWith(MariaDbDialect.SCHEME)) {
        String millis = Long.toString(PATIENCE.toMillis());
        return connects(
            new org.mariadb.jdbc.Driver(),
            Map.of("connectTimeout", millis, "socketTimeout", millis));
      }
      return clickHouseAnswers();
    } catch (SQLException | IOException | IllegalArgumentException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private boolean connects(Driver driver, Map<String, String> options) throws SQLException {
    Properties properties = new Properties();
    options.forEach(properties::setProperty);
    Map.of("user", user, "password", password)
        .forEach(
            (name, value) -> {
              if (!value.isEmpty()) {
                properties.setProperty(name, value);
              }
            });
    try (Connection connection = driver.connect(url, properties)) {
      return connection != null;
    }
  }

  private boolean clickHouseAnswers() throws IOException, InterruptedException {
    byte[] credentials = ((user.isEmpty() ? "default" : user) + ":" + password).getBytes(UTF_8);
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url).resolve("/?query=SELECT%201"))
            .version(HttpClient.Version.HTTP_1_1)
            .timeout(PATIENCE)
            .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials))
            .build();
    HttpClient http = HttpClient.newHttpClient();
    return http.send(request, HttpResponse.BodyHandlers.discarding()).statusCode() == 200;
  }

  /** Whether PostgreSQL's driver can read the URL. Its own complaint would quote the password. */
  boolean isReadable() {
    Logger driver = Logger.getLogger("org.postgresql");
    Level level = driver.getLevel();
    driver.setLevel(Level.OFF);
    try {
      return org.postgresql.Driver.parseURL(url, null) != null;
    } finally {
      driver.setLevel(level);
    }
  }
}
