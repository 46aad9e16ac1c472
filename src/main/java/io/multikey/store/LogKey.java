package io.multikey.store;

/** A log entry's revision and the position of its last change. */
public record LogKey(long revision, int position) implements Comparable<LogKey> {
  public LogKey(LogEntry entry) {
    this(entry.version().revision(), entry.end() - 1);
  }

  @Override
  public int compareTo(LogKey other) {
    int order = Long.compare(revision, other.revision);
    return order != 0 ? order : Integer.compare(position, other.position);
  }
}
