package io.multikey.syntax;

import io.multikey.model.At;
import io.multikey.model.Refusal;
import io.multikey.model.SnapshotName;
import io.multikey.model.Text;
import java.time.Instant;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A point in a section's history: a revision, a time, or the name of a snapshot. */
public final class AtSyntax {
  private static final Pattern REVISION = Pattern.compile("[0-9]{1,18}");

  private AtSyntax() {}

  /**
   * No text means the present. An empty one is refused, since an unset variable must not come to
   * mean that.
   */
  public static At parse(String parameter, @Nullable String text) {
    if (text == null) {
      return At.now();
    }
    if (SnapshotName.isValid(text)) {
      return new At.Name(new SnapshotName(text));
    }
    if (REVISION.matcher(text).matches()) {
      return new At.Revision(Long.parseLong(text));
    }
    Instant time = TimeSyntax.withOffset(TimeSyntax.fromQuery(text));
    if (time == null) {
      throw Refusal.badRequest(
          "'"
              + parameter
              + "' must be a revision such as 7, a time with its offset such as"
              + " 2026-01-31T12:00:00Z, or the name of a snapshot, which matches "
              + SnapshotName.FORM
              + "; not "
              + Text.quote(text));
    }
    return new At.Time(TimeSyntax.inRange("'" + parameter + "'", time));
  }
}
