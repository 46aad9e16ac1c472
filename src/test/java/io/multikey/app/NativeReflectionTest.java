package io.multikey.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import org.junit.jupiter.api.Test;

class NativeReflectionTest {
  @Test
  void theClassThatCaffeinePicksForTheValueCacheIsRegistered() throws ReflectiveOperationException {
    Constructor<?> constructor =
        Class.forName("io.multikey.catalog.section.ValueCache").getDeclaredConstructor(long.class);
    Field entries = constructor.getDeclaringClass().getDeclaredField("entries");
    constructor.setAccessible(true);
    entries.setAccessible(true);
    Cache<?, ?> cache = (Cache<?, ?>) entries.get(constructor.newInstance(1000));
    assertThat(NativeReflection.class.getAnnotation(RegisterForReflection.class).classNames())
        .contains(cache.asMap().getClass().getName());
  }
}
