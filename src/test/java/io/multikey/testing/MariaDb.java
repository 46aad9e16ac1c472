package io.multikey.testing;

import io.multikey.store.sql.Sql;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A real MariaDB, with the smallest packets that the engine accepts and a case-blind collation. */
public final class MariaDb extends DatabaseServer {
  private final Path server = Required.program("mariadbd");
  private final Path installer = Required.program("mariadb-install-db");

  @Override
  protected List<String> command() throws IOException {
    Path data = folder.resolve("data");
    List<String> common =
        List.of(
            "--no-defaults",
            "--datadir=" + data,
            "--user=" + System.getProperty("user.name"),
            "--innodb-log-file-size=32M");
    if (!Files.exists(data)) {
      Programs.run(with(installer, common, "--skip-test-db"));
    }
    Path setup =
        Files.writeString(
            folder.resolve("setup.sql"),
            "GRANT ALL ON *.* TO '%s'@'127.0.0.1' IDENTIFIED BY '%s';\n".formatted(USER, PASSWORD));
    return with(
        server,
        common,
        "--bind-address=127.0.0.1",
        "--port=" + port,
        "--socket=socket",
        "--skip-name-resolve",
        "--log-bin=binlog",
        "--sync-binlog=1",
        "--init-file=" + setup,
        "--max-allowed-packet=4M",
        "--character-set-server=utf8mb4",
        "--collation-server=utf8mb4_general_ci");
  }

  @Override
  protected Service service(String database) {
    return Service.on(url(database));
  }

  @Override
  public List<String> query(String database, String sql) {
    try (Connection connection = DriverManager.getConnection(url(database), USER, PASSWORD)) {
      return Sql.of(sql).list(connection, row -> row.getString(1));
    } catch (SQLException e) {
      throw new UncheckedIOException(new IOException(e));
    }
  }

  public String url(String database) {
    return "jdbc:mariadb://127.0.0.1:" + port + "/" + database;
  }

  /** A file that leads MariaDB's own tools to this server. */
  public Path optionFile() throws IOException {
    return Files.writeString(
        folder.resolve("client.cnf"),
        "[client]\nhost=127.0.0.1\nport=%d\nuser=%s\npassword=\"%s\"\n"
            .formatted(port, USER, PASSWORD));
  }

  private static List<String> with(Path program, List<String> common, String... more) {
    List<String> command = new ArrayList<>(List.of(program.toString()));
    command.addAll(common);
    command.addAll(List.of(more));
    return command;
  }
}
