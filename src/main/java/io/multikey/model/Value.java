package io.multikey.model;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A value that a write can give an item.
 *
 * @param bytes null if they are in a blob already
 */
public record Value(ValueRef ref, @Nullable Bytes bytes) {
  public static final Value EMPTY = of(Bytes.EMPTY);

  /** A value to store in its item's row. */
  public static Value of(Bytes bytes) {
    return new Value(new ValueRef(bytes.size(), Sha256.of(bytes), ValueRef.IN_ROW), bytes);
  }

  public Sha256 sha256() {
    return requireNonNull(ref.sha256());
  }

  /** Refuses the value unless it has the hash, in hex, that came with it. */
  public Value checkedAgainst(@Nullable String stated) {
    if (stated != null && !stated.equalsIgnoreCase(sha256().toString())) {
      throw new Refusal(
          ErrorCode.DIGEST_MISMATCH,
          "The value's sha256 is " + sha256() + ", not " + Text.quote(stated));
    }
    return this;
  }
}
