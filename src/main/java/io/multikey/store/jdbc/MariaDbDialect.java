package io.multikey.store.jdbc;

import io.multikey.model.Refusal;
import io.multikey.store.CannotOpen;
import io.multikey.store.Failures;
import io.multikey.store.sql.Sql;
import io.multikey.store.sql.SqlFailure;
import io.multikey.store.sql.SqlTransaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.Driver;

/** One database of a MariaDB server, in InnoDB tables. */
public final class MariaDbDialect implements Dialect {
  public static final String SCHEME = "jdbc:mariadb:";

  private static final Logger LOG = Logger.getLogger(MariaDbDialect.class);

  /** Room for the largest row, even if the driver has to escape every byte of it. */
  private static final int PACKET_BYTES = 4 * SqlTransaction.ROW_BYTES;

  /** Frees the locks of a writer whose machine has vanished. */
  private static final int IDLE_WRITER_SECONDS = 120;

  private static final Set<Integer> OUTAGES =
      Set.of(
          1020, // a row changed since it was read
          1030, // error from the storage engine
          1040, // too many connections
          1044, // no access to the database
          1045, // no access to the server
          1049, // no such database
          1203, // too many connections of this user
          1205, // lock wait timeout
          1213, // deadlock
          1226, // a limit of this user
          1317, // query interrupted
          1836, // read-only mode
          1927); // connection killed

  /** The disk, or a table. */
  private static final Set<Integer> FULL = Set.of(1021, 1114);

  /** The outages that an operator can do something about. */
  private static final Map<Integer, String> REASONS =
      Map.of(
          1142, "The MariaDB user lacks a privilege on Multikey's tables",
          1146, "The MariaDB database lacks one of Multikey's tables",
          1290, "MariaDB takes no writes; see its read_only",
          1792, "MariaDB takes no writes; see its tx_read_only",
          1969, "MariaDB cancelled a statement at its max_statement_time");

  /** The server's own limits would cut a slow export or a large drop. A day is enough for both. */
  private static final String SESSION =
      "SET sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', max_statement_time = 0,"
          + " wait_timeout = 86400, idle_readonly_transaction_timeout = 0,"
          + " idle_write_transaction_timeout = 0, idle_transaction_timeout = ?";

  private final Configuration configuration;
  private final MariaDbClaim claim;

  /** Options in the URL win over the user and password given here. */
  public MariaDbDialect(
      String url, Optional<String> user, Optional<String> password, Runnable stopService) {
    Properties options = new Properties();
    user.ifPresent(name -> options.setProperty("user", name));
    password.ifPresent(secret -> options.setProperty("password", secret));
    options.setProperty("connectTimeout", "5000");
    options.setProperty("socketTimeout", "120000");
    options.setProperty("allowLocalInfile", "false");
    // The driver cuts a batch into packets of this size.
    options.setProperty("maxAllowedPacket", Integer.toString(PACKET_BYTES));
    this.configuration = parse(url, options);
    this.claim = new MariaDbClaim(describe(), () -> Driver.connect(configuration), stopService);
  }

  @Override
  public String describe() {
    return "The MariaDB database "
        + configuration.database()
        + " at "
        + configuration.addresses().stream()
            .map(address -> address.host + ":" + address.port)
            .collect(Collectors.joining(","));
  }

  @Override
  public void claim() throws SQLException {
    try (Connection connection = Driver.connect(configuration)) {
      Sql.of(
              "SELECT @@max_allowed_packet, @@innodb_flush_log_at_trx_commit, @@log_bin AND"
                  + " @@binlog_format = 'STATEMENT'")
          .forEach(
              connection, row -> checkServer(row.getLong(1), row.getInt(2), row.getBoolean(3)));
      Sql.of("SELECT @@sync_binlog FROM DUAL WHERE @@log_bin AND @@sync_binlog != 1")
          .forEach(connection, row -> warnOfUnsyncedLog(row.getLong(1)));
    }
    claim.take();
  }

  @Override
  public void holdClaim(Connection writer) {
    claim.hold(writer);
  }

  @Override
  public Connection connect() throws SQLException {
    return open(Connection.TRANSACTION_REPEATABLE_READ, 0);
  }

  /**
   * With a snapshot, a writer would lock the gaps between rows, and so block or deadlock with the
   * writers of neighbouring sections.
   */
  @Override
  public Connection connectWriter() throws SQLException {
    return open(Connection.TRANSACTION_READ_COMMITTED, IDLE_WRITER_SECONDS);
  }

  @Override
  public boolean writersTakeTurns() {
    return false;
  }

  @Override
  public String bytesType() {
    return "MEDIUMBLOB";
  }

  @Override
  public String usingIndex(String name) {
    return " FORCE INDEX (" + name + ")";
  }

  @Override
  public String ifAbsent() {
    return "IF NOT EXISTS";
  }

  /** Keys are numbers, so no collation or key length bears on them. */
  @Override
  public String tableOptions(boolean smallRows) {
    return " ENGINE=InnoDB ROW_FORMAT=DYNAMIC DEFAULT CHARSET=ascii COLLATE=ascii_bin";
  }

  @Override
  public @Nullable Refusal refusal(SQLException failure) {
    if (FULL.contains(failure.getErrorCode())) {
      return Failures.full(failure);
    }
    String reason = REASONS.get(failure.getErrorCode());
    if (reason != null) {
      return Failures.unavailable(reason, failure);
    }
    if (String.valueOf(failure.getSQLState()).startsWith("08")
        || OUTAGES.contains(failure.getErrorCode())) {
      return Failures.unavailable(failure);
    }
    return failure.getCause() instanceof SQLException cause ? refusal(cause) : null;
  }

  @Override
  public void close() {
    claim.close();
  }

  private Connection open(int isolation, int idleSeconds) throws SQLException {
    Connection connection = Driver.connect(configuration);
    try {
      connection.setTransactionIsolation(isolation);
      Sql.of(SESSION, idleSeconds).run(connection);
      return connection;
    } catch (SQLException | SqlFailure e) {
      ConnectionPool.discard(connection);
      throw e;
    }
  }

  private void checkServer(long packetBytes, int flushAtCommit, boolean logsStatements) {
    if (logsStatements) {
      throw new CannotOpen(
          describe()
              + " has binlog_format=STATEMENT, under which it would refuse every write. Set it to"
              + " MIXED or ROW.");
    }
    if (packetBytes < PACKET_BYTES) {
      throw new CannotOpen(
          describe()
              + " has a max_allowed_packet of "
              + packetBytes
              + " bytes. Raise it to "
              + PACKET_BYTES
              + " or more.");
    }
    if (flushAtCommit == 0 || flushAtCommit == 2) {
      LOG.warnf(
          "%s has innodb_flush_log_at_trx_commit=%d, so a crash can lose acknowledged writes. Set"
              + " it to 1",
          describe(), flushAtCommit);
    }
  }

  /** After a crash the server rolls back each transaction that its binary log lacks. */
  private void warnOfUnsyncedLog(long syncBinlog) {
    LOG.warnf(
        "%s has a binary log and sync_binlog=%d, so a power cut can lose acknowledged writes. Set"
            + " it to 1",
        describe(), syncBinlog);
  }

  private static Configuration parse(String url, Properties options) {
    // The driver's own complaint may quote the URL, and with it a password.
    CannotOpen malformed =
        new CannotOpen(
            "mkstorage.storage.url must have the form " + SCHEME + "//HOST:PORT/DATABASE?OPTIONS.");
    try {
      Configuration parsed = Configuration.parse(url, options);
      if (parsed == null || parsed.database() == null || url.matches("[^?]*@.*")) {
        throw malformed;
      }
      return parsed;
    } catch (SQLException | IllegalArgumentException e) {
      throw malformed;
    }
  }
}
