package io.multikey.transfer.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.catalog.values.Pieces;
import io.multikey.catalog.values.ValueReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** JSON, and other text around it, with a gap for each {@link LargeValue}. */
public final class JsonParts extends ByteArrayOutputStream {
  private record Gap(int offset, LargeValue value) {}

  private final List<Gap> gaps = new ArrayList<>();

  public JsonParts json(Object json) {
    try {
      Json.MAPPER.writeValue(this, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  public JsonParts text(String text) {
    writeBytes(text.getBytes(UTF_8));
    return this;
  }

  public List<LargeValue> largeValues() {
    return gaps.stream().map(Gap::value).toList();
  }

  /** All that is there so far, without the large values. */
  public ByteBuffer bytes() {
    return ByteBuffer.wrap(buf, 0, count);
  }

  /**
   * The text, with each large value as a field. One for which the function gives null is left out.
   */
  public Pieces filled(Function<LargeValue, @Nullable ValueReader> readers) {
    List<Supplier<Pieces>> parts = new ArrayList<>();
    int from = 0;
    for (Gap gap : gaps) {
      ByteBuffer before = bytes().slice(from, gap.offset() - from);
      parts.add(() -> Pieces.of(before));
      ValueReader reader = readers.apply(gap.value());
      if (reader != null) {
        parts.add(() -> ValueText.field(reader));
      }
      from = gap.offset();
    }
    ByteBuffer rest = bytes().position(from);
    parts.add(() -> Pieces.of(rest));
    return Pieces.concat(parts);
  }

  void mark(LargeValue value) {
    gaps.add(new Gap(count, value));
  }
}
