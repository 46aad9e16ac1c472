package io.multikey.app;

import io.quarkus.runtime.annotations.RegisterForReflection;

/**
 * Caffeine picks these classes by name for a cache bounded by weight. Quarkus lists other kinds
 * only.
 */
@RegisterForReflection(
    classNames = {
      "com.github.benmanes.caffeine.cache.SSMW",
      "com.github.benmanes.caffeine.cache.PSMW"
    })
final class NativeReflection {
  private NativeReflection() {}
}
