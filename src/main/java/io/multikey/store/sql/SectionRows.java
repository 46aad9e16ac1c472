package io.multikey.store.sql;

import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.JournalRecords;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;

/** The table {@code section}. */
public final class SectionRows {
  public static final String COLUMNS =
      "name, revision, stamp, present, declarations_stamp, last_id, items, bytes, tags, changed_at,"
          + " hashed_through, journal_state";

  private SectionRows() {}

  /** Refuses to let two names share a row, should their ids ever collide. */
  public static void checkOwner(SectionName section, String storedName) {
    if (!section.text().equals(storedName)) {
      throw new Refusal(
          ErrorCode.SECTION_CONFLICT,
          "The name " + section + " has the same hash as another section's; choose another name");
    }
  }

  public static Head head(Connection connection, SectionName section) {
    return Sql.of("SELECT " + COLUMNS + " FROM section WHERE id = ?", section.id())
        .first(
            connection,
            row -> {
              checkOwner(section, row.getString(1));
              return head(row);
            })
        .orElse(Head.NONE);
  }

  /** Reads a row of {@link #COLUMNS}. */
  public static Head head(ResultSet row) throws SQLException {
    return new Head(
        new Version(row.getLong(2), row.getLong(3)),
        row.getBoolean(4),
        row.getLong(5),
        row.getLong(6),
        row.getLong(7),
        row.getLong(8),
        row.getLong(9),
        row.getLong(10),
        row.getLong(11),
        JournalRecords.decodeState(row.getBytes(12), row.getLong(2)));
  }
}
