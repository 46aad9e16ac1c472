package io.multikey.app;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.quarkus.smallrye.openapi.OpenApiFilter.RunStage;
import io.quarkus.smallrye.openapi.runtime.OpenApiConstants;
import io.quarkus.smallrye.openapi.runtime.OpenApiRecorder;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Has Quarkus prepare the OpenAPI document when it is first asked for. It would parse and print it
 * at every start, which takes as long as all the rest of a native one, and it has no setting
 * against that.
 */
@Singleton
final class LazyOpenApi {
  @GuardedBy("this")
  private boolean prepared;

  /** With a loader that lacks the document, Quarkus starts with an empty one. */
  static void hideDocument() {
    OpenApiConstants.classLoader =
        new ClassLoader(null) {
          @Override
          public @Nullable InputStream getResourceAsStream(String name) {
            return null;
          }
        };
  }

  void install(@Observes Router router) {
    router
        .route("/q/openapi*")
        .order(-1)
        .blockingHandler(
            request -> {
              prepare();
              request.next();
            });
  }

  @SuppressWarnings("NullAway") // These parts of the recorder are not used here.
  private synchronized void prepare() {
    if (!prepared) {
      Map<RunStage, List<String>> noFilters = new EnumMap<>(RunStage.class);
      Stream.of(RunStage.values()).forEach(stage -> noFilters.put(stage, List.of()));
      OpenApiConstants.classLoader = LazyOpenApi.class.getClassLoader();
      new OpenApiRecorder(null, null)
          .prepareDocument(null, noFilters, OpenApiConstants.DEFAULT_DOCUMENT_NAME);
      prepared = true;
    }
  }
}
