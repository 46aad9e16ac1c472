package io.multikey.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.io.Writer;
import java.util.function.LongConsumer;

/**
 * Gathers a written document, which escapes and repeated names can make many times as large as its
 * layers.
 */
final class Output extends Writer {
  private static final int MAX_CHARACTERS = 8 << 20;
  private static final int STEP = 16 << 10;

  /** In a builder that grows, as a string, and as bytes. */
  private static final int BYTES_PER_CHARACTER = 8;

  private final StringBuilder text = new StringBuilder();
  private final LongConsumer memory;
  private long room;

  /** The memory is asked for each further amount, and may refuse it. */
  Output(LongConsumer memory) {
    this.memory = memory;
  }

  @Override
  public void write(char[] characters, int from, int length) {
    makeRoom(length);
    text.append(characters, from, length);
  }

  @Override
  public void write(String more) {
    makeRoom(more.length());
    text.append(more);
  }

  @Override
  public void flush() {
    // It is all in memory.
  }

  @Override
  public void close() {
    // Nothing is open.
  }

  byte[] bytes() {
    return text.toString().getBytes(UTF_8);
  }

  private void makeRoom(int more) {
    long needed = (long) text.length() + more;
    if (needed > MAX_CHARACTERS) {
      throw new Refusal(
          ErrorCode.NOT_MERGEABLE,
          "In this form the document has more than "
              + MAX_CHARACTERS
              + " characters. Ask for plain JSON, or split the layers");
    }
    if (needed > room) {
      memory.accept(BYTES_PER_CHARACTER * (needed + STEP - room));
      room = needed + STEP;
    }
  }
}
