package io.multikey.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.store.Store;
import io.multikey.store.jdbc.JdbcStore;
import io.multikey.store.jdbc.SqliteDialect;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Scratch;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class SqliteWritePathTest extends WritePathContract {
  private final SqliteDialect dialect =
      new SqliteDialect("jdbc:sqlite:" + Scratch.folder().resolve("test.db"));

  @Override
  protected Store newStore() {
    return JdbcStore.open(dialect);
  }

  @Override
  protected boolean sectionsAreIndependent() {
    return false;
  }

  @Test
  void commitsGoToAWriteAheadLogThatIsFullySynced() throws SQLException {
    try (Connection connection = dialect.connect()) {
      assertThat(Sql.of("PRAGMA journal_mode").first(connection, row -> row.getString(1)))
          .contains("wal");
      assertThat(Sql.of("PRAGMA synchronous").first(connection, row -> row.getInt(1))).contains(2);
    }
  }
}
