package io.multikey.model;

/**
 * The state of a section in a few numbers.
 *
 * @param present false before the first write and after a drop
 * @param declarationsStamp the stamp of the last revision that changed a declaration
 * @param lastId the highest id given to an item or declaration so far
 * @param bytes the sum of the sizes of all values
 * @param tags how many different tags are in use
 */
public record Head(
    Version version,
    boolean present,
    long declarationsStamp,
    long lastId,
    long items,
    long bytes,
    long tags) {
  /** A section that was never written. */
  public static final Head NONE = new Head(Version.NONE, false, 0, 0, 0, 0, 0);

  public long revision() {
    return version.revision();
  }
}
