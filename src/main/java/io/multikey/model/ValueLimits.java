package io.multikey.model;

/**
 * The largest values, in bytes.
 *
 * @param streamed for one that is stored in chunks as it arrives
 * @param inMemory for one that is held whole: inside JSON or a row of an import, or by memmap
 */
public record ValueLimits(long streamed, long inMemory) {
  public ValueLimits {
    inMemory = Math.min(inMemory, streamed);
  }

  /**
   * How many bytes a value of this size adds to a list. One too large for JSON is left out there.
   */
  public long listed(long size) {
    return size > inMemory ? 0 : size;
  }

  public Refusal tooLarge() {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        "A value may have at most " + streamed + " bytes (mkstorage.limits.value-size)");
  }

  /** The refusal of a value that would be held whole, in a place such as "inside JSON". */
  public Refusal tooLarge(String place) {
    return inMemory == streamed
        ? tooLarge()
        : new Refusal(
            ErrorCode.TOO_LARGE,
            "A value "
                + place
                + " may have at most "
                + inMemory
                + " bytes (mkstorage.limits.in-memory-value-size)");
  }
}
