package io.multikey.store;

/**
 * The number that starts each stored record. A released kind never changes.
 *
 * <p>An older release cannot read a new kind, so it must refuse the database at start-up. A new
 * kind therefore names a format that is not yet released, and every engine's schema rises to it.
 */
enum RecordKind {
  PUT(1, 1),
  DELETE(2, 1),
  DECLARE(3, 1),
  RETRACT(4, 1),
  DROP(5, 1),
  CONFIGURATION(16, 1),
  PIN(17, 1),
  LINK(18, 1),
  ITEM(32, 1),
  LOG_ENTRY(48, 1),
  /**
   * Adds the settings {@code values}, {@code history}, {@code dimensions}, {@code precedence} and
   * {@code documents}.
   */
  CONFIGURATION_2(19, 2),
  /** Adds the content encoding, the value's hash and blob, and the time of expiry. */
  ITEM_2(33, 2),
  /** Adds who wrote, and the message. */
  LOG_ENTRY_2(49, 2),
  JOURNAL_STATE(64, 2),
  STEP(65, 2),
  EARLIER(66, 2),
  DELETION(67, 2),
  WITHDRAWN(68, 2),
  VACANT(69, 2),
  NAMED(70, 2),
  TIMER(71, 2);

  private static final RecordKind[] ALL = values();

  final int code;

  /** The format version that introduced this kind. */
  final int format;

  RecordKind(int code, int format) {
    this.code = code;
    this.format = format;
  }

  static RecordKind of(int code) {
    for (RecordKind kind : ALL) {
      if (kind.code == code) {
        return kind;
      }
    }
    throw Failures.unavailable(
        "A stored record is of kind "
            + code
            + ", which this release does not know. Run the newer release that wrote it; if there"
            + " is none, the database is damaged",
        new IllegalStateException("Unknown kind of record: " + code));
  }
}
