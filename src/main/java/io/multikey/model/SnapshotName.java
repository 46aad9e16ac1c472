package io.multikey.model;

/** The name of a snapshot. It starts with a letter, which tells it from a revision and a time. */
public record SnapshotName(String text) {
  public static final String FORM = "[A-Za-z][A-Za-z0-9._-]{0,255}";
  private static final int MAX_LENGTH = 256;

  public SnapshotName {
    if (!isValid(text)) {
      throw Refusal.badRequest("The snapshot name " + Text.quote(text) + " must match " + FORM);
    }
  }

  public static boolean isValid(String text) {
    return SectionName.isWord(text, MAX_LENGTH);
  }

  @Override
  public String toString() {
    return text;
  }
}
