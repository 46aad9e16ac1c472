package io.multikey.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.model.ErrorCode;
import io.multikey.model.Settings;
import io.multikey.model.ValueOrder;
import io.multikey.store.clickhouse.ClickHouseStore;
import io.multikey.store.jdbc.JdbcStore;
import io.multikey.store.jdbc.SqliteDialect;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Scratch;
import java.io.File;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A release must refuse at start-up whatever it could not read later. */
class FormatsTest {
  /** These two change only when a format is released. */
  private static final int RELEASED_FORMAT = 1;

  private static final String RELEASED_KINDS =
      "PUT=1 DELETE=2 DECLARE=3 RETRACT=4 DROP=5 CONFIGURATION=16 PIN=17 LINK=18 ITEM=32"
          + " LOG_ENTRY=48";

  @Test
  void aReleasedFormatNeitherGainsNorLosesAKind() {
    assertThat(RecordKind.values()).extracting(kind -> kind.code).doesNotHaveDuplicates();
    assertThat(RecordKind.values())
        .filteredOn(kind -> kind.format <= RELEASED_FORMAT)
        .extracting(kind -> kind + "=" + kind.code)
        .containsExactlyInAnyOrder(RELEASED_KINDS.split(" "));
  }

  @Test
  void theSettingsThatAreStoredByNameAreThoseOfTheirKind() {
    assertThat(
            Stream.<Object[]>of(
                    Settings.Case.values(),
                    Settings.TagSyntax.values(),
                    Settings.Guard.values(),
                    Settings.Values.values(),
                    ValueOrder.values())
                .flatMap(Stream::of)
                .map(String::valueOf))
        .as("An older release cannot read a new name, so it needs a new kind of record")
        .containsExactlyInAnyOrder(
            "SENSITIVE",
            "LOWER",
            "UNICODE",
            "STRICT",
            "NONE",
            "DISTINCT",
            "REACHABLE",
            "MUTABLE",
            "WRITE_ONCE",
            "VERSION",
            "NUMBER",
            "DATE",
            "TEXT");
  }

  @Test
  void everyEnginesSchemaHasReachedTheFormatOfEveryKind() throws SQLException {
    List<Integer> schemas = List.of(postgresFormat(), jdbcFormat(), ClickHouseStore.FORMAT);
    for (RecordKind kind : RecordKind.values()) {
      assertThat(schemas).as("for %s", kind).allMatch(format -> format >= kind.format);
    }
  }

  @Test
  void bytesThatCannotBeReadAreNeverTheClientsFault() {
    // An unknown kind, an item in a declaration's place, a pin cut short, and an empty tag.
    for (String hex : List.of("63", "20", "1108", "1108010102")) {
      assertThatThrownBy(() -> Records.decodeDeclaration(HexFormat.of().parseHex(hex)))
          .hasMessageContaining("A stored record")
          .extracting("code")
          .isEqualTo(ErrorCode.UNAVAILABLE);
    }
  }

  private static int postgresFormat() {
    return Stream.of(new File("src/main/resources/db/postgres").list())
        .mapToInt(name -> Integer.parseInt(name.replaceFirst("^V(\\d+).*", "$1")))
        .max()
        .orElseThrow();
  }

  /** SQLite and MariaDB share their migrations. */
  private static int jdbcFormat() throws SQLException {
    String url = SqliteDialect.SCHEME + Scratch.folder().resolve("new.db");
    JdbcStore.open(new SqliteDialect(url)).close();
    try (Connection connection = DriverManager.getConnection(url)) {
      return Sql.of("SELECT MAX(version) FROM multikey_format")
          .first(connection, row -> row.getInt(1))
          .orElseThrow();
    }
  }
}
