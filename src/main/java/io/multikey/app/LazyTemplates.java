package io.multikey.app;

import io.quarkus.qute.runtime.EngineProducer;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import jakarta.enterprise.inject.build.compatible.spi.ClassConfig;
import jakarta.enterprise.inject.build.compatible.spi.Enhancement;

/**
 * A step of the build, after which the console's templates are parsed for its first page, and not
 * at every start.
 */
public final class LazyTemplates implements BuildCompatibleExtension {
  @Enhancement(types = EngineProducer.class)
  public void withoutStartup(ClassConfig producer) {
    producer.removeAnnotation(annotation -> annotation.name().equals(Startup.class.getName()));
  }
}
