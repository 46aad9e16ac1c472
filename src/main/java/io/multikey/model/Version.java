package io.multikey.model;

/**
 * One point in a section's history.
 *
 * @param revision counts the section's writes, without gaps
 * @param stamp is random, and tells two uses of one revision number apart: after a restore, or in
 *     two states of an item within one revision
 */
public record Version(long revision, long stamp) {
  public static final Version NONE = new Version(0, 0);

  /** For one who waits on a state of the past, which no write changes. */
  public static final Version TIMELESS = new Version(-1, 0);
}
