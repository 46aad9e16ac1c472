package io.multikey.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A real ClickHouse, with its HTTP port and no other. */
public final class ClickHouse extends DatabaseServer {
  private static final String CONFIG =
      """
      <yandex>
        <logger><level>warning</level><console>1</console></logger>
        <listen_host>127.0.0.1</listen_host>
        <http_port>%1$d</http_port>
        <path>%2$s/data/</path>
        <mark_cache_size>268435456</mark_cache_size>
        <users_config>config.xml</users_config>
        <profiles><default/></profiles>
        <quotas><default/></quotas>
        <users>
          <%3$s>
            <password>%4$s</password>
            <networks><ip>127.0.0.1</ip></networks>
            <profile>default</profile>
            <quota>default</quota>
          </%3$s>
          <confined>
            <password>%4$s</password>
            <networks><ip>127.0.0.1</ip></networks>
            <profile>default</profile>
            <quota>default</quota>
            <allow_databases><database>confined</database></allow_databases>
          </confined>
        </users>
      </yandex>
      """;

  private final Path server = Required.program("clickhouse-server");

  @Override
  protected List<String> command() throws IOException {
    Path config = folder.resolve("config.xml");
    Files.writeString(config, String.format(Locale.ROOT, CONFIG, port, folder, USER, PASSWORD));
    // A current server would fork, and killing the parent would leave the child running.
    return List.of(
        "env", "CLICKHOUSE_WATCHDOG_ENABLE=0", server.toString(), "--config-file=" + config);
  }

  @Override
  protected Service service(String database) {
    return at(address(), database);
  }

  public Service serviceThrough(Relay relay, String database) {
    return signedIn(at(relay.address(), database), PASSWORD);
  }

  /** Makes the database "confined", and a service whose user has rights on no other. */
  public Service confinedService() {
    query("", "CREATE DATABASE confined");
    return service("confined")
        .set("mkstorage.storage.username=confined", "mkstorage.storage.password=" + PASSWORD);
  }

  public String address() {
    return "http://127.0.0.1:" + port;
  }

  @Override
  public List<String> query(String database, String sql) {
    return new Client(address())
        .with("X-ClickHouse-User", USER)
        .with("X-ClickHouse-Key", PASSWORD)
        .post(database.isEmpty() ? "/" : "/?database=" + database, sql)
        .value()
        .lines()
        .toList();
  }

  private static Service at(String address, String database) {
    return Service.on(address + "/" + database, "mkstorage.storage.engine=clickhouse");
  }
}
