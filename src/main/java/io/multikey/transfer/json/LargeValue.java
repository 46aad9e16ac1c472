package io.multikey.transfer.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import io.multikey.model.Entry;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import java.io.IOException;

/**
 * Stands in a record for a value that is not made into text at once. It adds no field: {@link
 * JsonParts} notes its place, and puts the field there as it is sent.
 */
public final class LargeValue {
  private final SectionName section;
  private final Entry entry;

  public LargeValue(SectionName section, Entry entry) {
    this.section = section;
    this.entry = entry;
  }

  public static boolean isLarge(Entry entry) {
    return entry.value() == null || entry.value().size() > Limits.CHUNK;
  }

  public SectionName section() {
    return section;
  }

  public Entry entry() {
    return entry;
  }

  static JsonSerializer<LargeValue> serializer() {
    return new JsonSerializer<>() {
      @Override
      public boolean isUnwrappingSerializer() {
        return true;
      }

      @Override
      public void serialize(LargeValue value, JsonGenerator out, SerializerProvider unused)
          throws IOException {
        out.flush();
        ((JsonParts) out.getOutputTarget()).mark(value);
      }
    };
  }
}
