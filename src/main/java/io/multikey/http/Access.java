package io.multikey.http;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The sections that a caller may read and write. Neither follows from the other.
 *
 * @param token the name of the caller's token, if it has one
 */
public record Access(
    @Nullable String token, Predicate<SectionName> reads, Predicate<SectionName> writes) {
  public static final Access EVERYTHING = new Access(null, any -> true, any -> true);
  public static final Access NOTHING = new Access(null, any -> false, any -> false);

  public boolean mayRead(SectionName section) {
    return reads.test(section);
  }

  public boolean mayWrite(SectionName section) {
    return writes.test(section);
  }

  public void requireRead(SectionName section) {
    require(mayRead(section), "read", section);
  }

  public void requireWrite(SectionName section) {
    require(mayWrite(section), "write", section);
  }

  private static void require(boolean allowed, String verb, SectionName section) {
    if (!allowed) {
      throw new Refusal(
          ErrorCode.FORBIDDEN, "This token may not " + verb + " the section " + section);
    }
  }
}
