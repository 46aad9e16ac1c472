package io.multikey.transfer.json;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.model.Refusal;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a record has in JSON. Requests are read by this, and the API's description takes
 * from it what is required, so the two agree.
 *
 * @param names of all fields, those of unwrapped records included
 */
public record RecordShape(Constructor<?> constructor, List<Field> fields, List<String> names) {
  /**
   * One component.
   *
   * @param element the type of a list's elements, or of a map's values
   * @param optional whether it is {@link Nullable}
   */
  record Field(
      String name,
      Class<?> type,
      Class<?> element,
      boolean optional,
      boolean unwrapped,
      boolean ignored) {}

  private static final Map<Class<?>, RecordShape> KNOWN = new ConcurrentHashMap<>();

  public static RecordShape of(Class<?> type) {
    RecordShape shape = KNOWN.get(type);
    if (shape == null) {
      shape = inspect(type);
      KNOWN.put(type, shape);
    }
    return shape;
  }

  /** The names of the fields that are always there. */
  public List<String> required() {
    return namesOf(
        fields.stream().filter(field -> !field.optional()).toList(), RecordShape::required);
  }

  Object create(List<@Nullable Object> values) {
    try {
      return constructor.newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new IllegalStateException(e);
    }
  }

  private static RecordShape inspect(Class<?> type) {
    List<Field> fields = Stream.of(type.getRecordComponents()).map(RecordShape::field).toList();
    try {
      Constructor<?> constructor =
          type.getDeclaredConstructor(fields.stream().map(Field::type).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return new RecordShape(constructor, fields, namesOf(fields, RecordShape::names));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(type + " is not registered for reflection", e);
    }
  }

  private static Field field(RecordComponent component) {
    Method accessor = component.getAccessor();
    JsonProperty renamed = accessor.getAnnotation(JsonProperty.class);
    return new Field(
        renamed == null ? component.getName() : renamed.value(),
        component.getType(),
        component.getGenericType() instanceof ParameterizedType list
                && list.getActualTypeArguments()[list.getActualTypeArguments().length - 1]
                    instanceof Class<?> element
            ? element
            : Object.class,
        component.getAnnotatedType().isAnnotationPresent(Nullable.class),
        accessor.isAnnotationPresent(JsonUnwrapped.class) && component.getType().isRecord(),
        accessor.isAnnotationPresent(JsonIgnore.class)
            || (accessor.isAnnotationPresent(JsonUnwrapped.class)
                && !component.getType().isRecord()));
  }

  private static List<String> namesOf(
      List<Field> fields, Function<RecordShape, List<String>> ofUnwrapped) {
    return fields.stream()
        .filter(field -> !field.ignored())
        .flatMap(
            field ->
                field.unwrapped()
                    ? ofUnwrapped.apply(of(field.type())).stream()
                    : Stream.of(field.name()))
        .toList();
  }
}
