package io.multikey.http;

import io.multikey.model.Key;
import io.multikey.model.SectionName;
import io.multikey.model.SnapshotName;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.AddressSyntax;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads parameters into the model's types, with refusals that name the parameter. */
@Provider
public class ParameterTypes implements ParamConverterProvider {
  /** Quarkus REST drops an empty parameter. No client can send this, which is not Unicode text. */
  private static final String EMPTY = "\uD800";

  static String keepingEmpty(String value) {
    return value.isEmpty() ? EMPTY : value;
  }

  @Override
  public <T> @Nullable ParamConverter<T> getConverter(
      Class<T> type, Type generic, Annotation[] annotations) {
    String name = "";
    // A blank one counts as left out, unless that would be mistaken for the default.
    boolean optional = false;
    boolean hasDefault = type.isPrimitive();
    for (Annotation annotation : annotations) {
      if (annotation instanceof QueryParam query) {
        name = query.value();
        optional = type != String.class;
      }
      hasDefault |= annotation instanceof DefaultValue;
    }
    Function<String, Object> reader = reader(name, type);
    return reader == null ? null : new Converter<>(reader, optional && !hasDefault);
  }

  private static @Nullable Function<String, Object> reader(String name, Class<?> type) {
    if (type.getEnumConstants() instanceof Enum<?>[] constants) {
      return word -> Words.parse(name, word, constants);
    }
    return Map.<Class<?>, Function<String, Object>>of(
            String.class,
            text -> text,
            boolean.class,
            text -> Parameters.flag(name, text),
            int.class,
            text -> Parameters.number(name, text),
            SectionName.class,
            SectionName::new,
            Key.class,
            Key::new,
            SnapshotName.class,
            SnapshotName::new,
            Tag.class,
            Tag::new,
            TagList.class,
            AddressSyntax::parse)
        .get(type);
  }

  private record Converter<T>(Function<String, Object> reader, boolean blankIsAbsent)
      implements ParamConverter<T> {
    @Override
    @SuppressWarnings("unchecked") // The reader was chosen by this type.
    public @Nullable T fromString(@Nullable String sent) {
      String text = EMPTY.equals(sent) ? "" : sent;
      return text == null || (blankIsAbsent && Text.filled(text) == null)
          ? null
          : (T) reader.apply(text);
    }

    @Override
    public String toString(T value) {
      return String.valueOf(value);
    }
  }
}
