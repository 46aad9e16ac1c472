package io.multikey.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.http.RawValue;
import io.multikey.http.TypedResource;
import io.multikey.http.schema.DryRun;
import io.multikey.http.schema.Problem;
import io.multikey.http.v2.Batch;
import io.multikey.model.Key;
import io.multikey.model.SectionName;
import io.multikey.model.SnapshotName;
import io.multikey.model.Tag;
import io.multikey.testing.Routes;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.ItemLine;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NativeReflectionTest {
  @Test
  void theClassThatCaffeinePicksForTheValueCacheIsRegistered() throws ReflectiveOperationException {
    Constructor<?> constructor =
        Class.forName("io.multikey.catalog.machinery.ValueCache")
            .getDeclaredConstructor(long.class, MemoryBudget.class);
    Field entries = constructor.getDeclaringClass().getDeclaredField("entries");
    constructor.setAccessible(true);
    entries.setAccessible(true);
    Cache<?, ?> cache =
        (Cache<?, ?>) entries.get(constructor.newInstance(1000, new MemoryBudget(1 << 30)));
    assertThat(NativeReflection.class.getAnnotation(RegisterForReflection.class).classNames())
        .contains(cache.asMap().getClass().getName());
  }

  /** Jackson, the reader of bodies and the check of parameters all reflect on these. */
  @Test
  void everyResourceAndEveryRecordOfTheApiIsRegistered() {
    Set<Class<?>> reached = new HashSet<>();
    for (Method method : Routes.methods()) {
      if (method.getDeclaringClass().isAnnotationPresent(TypedResource.class)) {
        reached.add(method.getDeclaringClass());
        reach(method.getGenericReturnType(), reached);
        Stream.of(method.getGenericParameterTypes()).forEach(type -> reach(type, reached));
      }
    }
    Stream.of(DryRun.class, ItemLine.class).forEach(type -> reach(type, reached));
    // These are read from text or bytes, and written as text.
    reached.removeAll(
        List.of(
            Tag.class,
            Key.class,
            SectionName.class,
            SnapshotName.class,
            RawValue.class,
            Fields.Given.class));

    assertThat(reached)
        .contains(Problem.Candidate.class, Batch.PutOperation.class)
        .allMatch(NativeReflectionTest::isRegistered);
  }

  private static void reach(Type type, Set<Class<?>> reached) {
    if (type instanceof ParameterizedType generic) {
      Stream.of(generic.getActualTypeArguments()).forEach(each -> reach(each, reached));
    } else if (type instanceof Class<?> record
        && record.isRecord()
        && record != RawValue.class
        && reached.add(record)) {
      Stream.of(record.getRecordComponents())
          .forEach(each -> reach(each.getGenericType(), reached));
    } else if (type instanceof Class<?> sealed && sealed.isInterface() && sealed.isSealed()) {
      Stream.of(sealed.getPermittedSubclasses()).forEach(each -> reach(each, reached));
    }
  }

  private static boolean isRegistered(Class<?> type) {
    return type != null
        && (type.isAnnotationPresent(RegisterForReflection.class)
            || List.of(NativeReflection.class.getAnnotation(RegisterForReflection.class).targets())
                .contains(type)
            || isRegistered(type.getEnclosingClass()));
  }
}
