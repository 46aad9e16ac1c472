package io.multikey.model;

/** The fixed limits of the API. Lengths count Unicode code points. */
public final class Limits {
  public static final int TAG_LENGTH = 256;
  public static final int TAGS = 256;
  public static final int KEY_LENGTH = 4096;
  public static final int NAME_LENGTH = 4096;
  public static final int DESCRIPTION_LENGTH = 65_536;
  public static final int TYPE_LENGTH = 256;
  public static final int MESSAGE_LENGTH = 1024;
  public static final int SNAPSHOTS = 5000;
  public static final int LINK_DATA_BYTES = 65_536;
  public static final int BATCH_OPERATIONS = 1000;
  public static final int REQUEST_LINE = 65_536;
  public static final int PAGE = 1000;
  public static final int DEFAULT_PAGE = 100;
  public static final int QUERY_NESTING = 32;

  /** Room in a JSON document for all that is not the value. */
  public static final int JSON_OVERHEAD = 2 << 20;

  /** A list ends its page once the items and their values pass this weight. */
  public static final int LIST_WEIGHT = 8 << 20;

  /**
   * A value above this size is large: it is stored in chunks of this size, and never loaded whole.
   */
  public static final int CHUNK = 256 << 10;

  private Limits() {}

  /** The longest JSON of an item whose value has this size. */
  public static long asJson(long valueBytes) {
    return valueBytes / 3 * 4 + JSON_OVERHEAD;
  }

  /** Refuses an amount above its limit, as in "A batch has 1001 operations; the limit is 1000". */
  public static void check(String subject, long amount, String unit, long limit) {
    if (amount > limit) {
      throw new Refusal(
          ErrorCode.LIMIT_EXCEEDED,
          subject + " has " + amount + " " + unit + "; the limit is " + limit);
    }
  }

  public static Refusal importTooLarge(long limit) {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        "An import may have at most " + limit + " bytes, unpacked (mkstorage.limits.import-size)");
  }
}
