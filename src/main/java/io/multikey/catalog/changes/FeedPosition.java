package io.multikey.catalog.changes;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in a section's history: the next change to read is this one of this revision. */
public record FeedPosition(long revision, int position) {
  private static final Pattern FORM = Pattern.compile("([0-9]{1,18})(?:\\.([0-9]{1,9}))?");

  public static FeedPosition after(long revision) {
    return new FeedPosition(revision + 1, 0);
  }

  /** The place after a revision such as {@code 7}, or after a change such as {@code 7.2}. */
  public static FeedPosition after(String what, String revisionOrId) {
    Matcher matcher = FORM.matcher(revisionOrId);
    if (!matcher.matches()) {
      throw Refusal.badRequest(
          what + " must be a revision or the id of a change, not " + Text.quote(revisionOrId));
    }
    long revision = Long.parseLong(matcher.group(1));
    return matcher.group(2) == null
        ? after(revision)
        : new FeedPosition(revision, Integer.parseInt(matcher.group(2)) + 1);
  }

  /** What {@link #after(String, String)} reads as this place. */
  @Override
  public String toString() {
    return position == 0 ? Long.toString(revision - 1) : revision + "." + (position - 1);
  }
}
