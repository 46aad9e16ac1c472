package io.multikey.model;

/**
 * One point in a section's history.
 *
 * @param revision counts the section's writes, without gaps
 * @param stamp is random, and tells two uses of one revision number apart after a restore
 */
public record Version(long revision, long stamp) {
  public static final Version NONE = new Version(0, 0);

  /** The strong entity tag of an item last written in this version, quotes included. */
  public String etag() {
    return "\"" + revision + "-" + Long.toHexString(stamp) + "\"";
  }
}
