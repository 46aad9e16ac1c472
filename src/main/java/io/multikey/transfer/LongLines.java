package io.multikey.transfer;

import java.io.IOException;
import java.io.Reader;

/** Reads lines of any length, a part at a time. No part ends within a character. */
final class LongLines {
  private final Reader text;
  private final char[] buffer = new char[1 << 16];
  private int position;
  private int end;
  private boolean ended = true;
  private boolean afterReturn;

  LongLines(Reader text) {
    this.text = text;
  }

  /** Goes to the next line, once this one has been read. Returns false at the end of the text. */
  boolean nextLine() throws IOException {
    if (afterReturn && fill() && buffer[position] == '\n') {
      position++;
    }
    afterReturn = false;
    ended = !fill();
    return !ended;
  }

  /** Whether all of the line has been read. */
  boolean ended() {
    return ended;
  }

  /** The next characters of the line: about so many, or all that are left. */
  String read(int length) throws IOException {
    StringBuilder part = new StringBuilder();
    while (!ended
        && (part.length() < length || Character.isHighSurrogate(part.charAt(part.length() - 1)))) {
      if (fill()) {
        take(part, Math.max(1, length - part.length()));
      } else {
        ended = true;
      }
    }
    return part.toString();
  }

  private void take(StringBuilder part, int most) {
    int from = position;
    int to = Math.min(end, from + most);
    int next = from;
    while (next < to && buffer[next] != '\n' && buffer[next] != '\r') {
      next++;
    }
    part.append(buffer, from, next - from);
    ended = next < to;
    afterReturn = ended && buffer[next] == '\r';
    position = ended ? next + 1 : next;
  }

  private boolean fill() throws IOException {
    if (position == end) {
      position = 0;
      end = Math.max(0, text.read(buffer));
    }
    return position < end;
  }
}
