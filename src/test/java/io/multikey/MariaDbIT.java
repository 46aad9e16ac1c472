package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.JournalState;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.jdbc.Dialect;
import io.multikey.store.jdbc.JdbcStore;
import io.multikey.store.jdbc.MariaDbDialect;
import io.multikey.testing.DatabaseServer;
import io.multikey.testing.MariaDb;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class MariaDbIT extends ServerEngineKit<MariaDb> {
  MariaDbIT() {
    super(MariaDb::new);
  }

  @Override
  protected String copyTable(String from, String to) {
    return "CREATE TABLE " + to + " LIKE " + from;
  }

  @Test
  void aServerThatIsSetUpBadlyIsNamedAtTheStart() {
    String database = disturbed.newDatabase();
    try (Service service = disturbed.serviceOn(database)) {
      disturbed.query("", "SET GLOBAL binlog_format = 'STATEMENT'");
      assertThat(service.refusal()).contains("binlog_format=STATEMENT");
      disturbed.query(
          "", "SET GLOBAL binlog_format = 'MIXED', GLOBAL max_allowed_packet = 1048576");
      assertThat(service.refusal()).contains("max_allowed_packet of 1048576 bytes");
      disturbed.query(
          "", "SET GLOBAL max_allowed_packet = 4194304, GLOBAL innodb_flush_log_at_trx_commit = 2");
      assertThat(service.start().log()).contains("innodb_flush_log_at_trx_commit=2");
    } finally {
      disturbed.kill();
      disturbed.start();
    }
  }

  @Test
  void aReadAfterALostCommitWaitsForItsOutcome() throws SQLException {
    MariaDbDialect real =
        new MariaDbDialect(
            server.url(server.newDatabase()),
            Optional.of(DatabaseServer.USER),
            Optional.of(DatabaseServer.PASSWORD),
            () -> {});
    AtomicBoolean cutting = new AtomicBoolean();
    AtomicReference<Connection> abandoned = new AtomicReference<>();
    Dialect dialect =
        proxy(
            Dialect.class,
            (self, method, arguments) -> {
              Object result = method.invoke(real, arguments);
              return method.getName().equals("connectWriter")
                  ? cutAtCommit((Connection) result, cutting, abandoned)
                  : result;
            });
    SectionName section = new SectionName("s");
    Head next =
        new Head(new Version(1, 1), true, 0, 0, 0, 0, 0, 0, Head.ALL_HASHED, JournalState.from(0));
    try (JdbcStore store = JdbcStore.open(dialect)) {
      cutting.set(true);
      assertThatThrownBy(
              () ->
                  store.write(
                      section,
                      transaction -> {
                        transaction.commit(next);
                        return next;
                      }))
          .extracting("code")
          .isEqualTo(ErrorCode.OUTCOME_UNKNOWN);
      CompletableFuture<Head> read =
          CompletableFuture.supplyAsync(
              () -> store.head(section), task -> new Thread(task).start());
      Together.until(
          "the read has ended or waits",
          () ->
              read.isDone()
                  || !server
                      .query(
                          "",
                          "SELECT id FROM information_schema.processlist WHERE info LIKE 'SELECT id"
                              + " FROM section%FOR UPDATE'")
                      .isEmpty());
      try (Connection late = abandoned.get()) {
        late.commit();
      }
      assertThat(read.join()).isEqualTo(next);
    }
  }

  /**
   * A connection that seems lost from its commit on, while its transaction stays open on the
   * server.
   */
  private static Connection cutAtCommit(
      Connection real, AtomicBoolean cutting, AtomicReference<Connection> abandoned) {
    return proxy(
        Connection.class,
        (self, method, arguments) -> {
          if (method.getName().equals("commit") && cutting.getAndSet(false)) {
            abandoned.set(real);
          }
          if (abandoned.get() == real) {
            throw new SQLException("The connection was cut", "08000");
          }
          return method.invoke(real, arguments);
        });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void writersOfNeighbouringSectionsDoNotDeadlock() {
    Together.run(
        8,
        writer -> {
          TestSection section = section();
          for (int round = 0; round < 15; round++) {
            section.with("a").with("a", "again").set("maxTagLength", 100 + round).is(200);
            section.v2().delete("?force=true").is(204);
          }
          return writer;
        });
  }
}
