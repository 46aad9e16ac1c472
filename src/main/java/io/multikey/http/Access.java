package io.multikey.http;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import java.util.function.Predicate;

/** The sections that a caller may read and write. Neither follows from the other. */
public record Access(Predicate<SectionName> reads, Predicate<SectionName> writes) {
  public static final Access EVERYTHING = new Access(any -> true, any -> true);
  public static final Access NOTHING = new Access(any -> false, any -> false);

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
