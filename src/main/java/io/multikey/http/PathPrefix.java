package io.multikey.http;

import static java.util.Objects.requireNonNullElse;

import io.multikey.http.schema.Urls;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/**
 * Serves the service below a prefix too, so that a proxy can pass a path on as it came. One that
 * strips the prefix also works.
 */
@Singleton
final class PathPrefix {
  private static final String STRIPPED = "multikey.stripped";
  private static final int BEFORE_THE_INTAKE = RequestIntake.BEFORE_ALL_FILTERS + 1;

  private final String prefix;

  PathPrefix(HttpOptions options) {
    prefix = options.pathPrefix();
  }

  void install(@Observes Filters filters) {
    Urls.mountAt(prefix);
    if (!prefix.isEmpty()) {
      filters.register(this::strip, BEFORE_THE_INTAKE);
    }
  }

  private void strip(RoutingContext http) {
    String path = requireNonNullElse(http.request().path(), "");
    if (http.get(STRIPPED) == null && (path.equals(prefix) || path.startsWith(prefix + "/"))) {
      String query = http.request().query();
      http.put(STRIPPED, true);
      http.reroute(
          (path.equals(prefix) ? "/" : path.substring(prefix.length()))
              + (query == null ? "" : "?" + query));
      return;
    }
    if (path.startsWith("/q/")) {
      http.addHeadersEndHandler(unused -> prefixRedirect(http.response().headers()));
    }
    http.next();
  }

  /** Quarkus's own, such as that to Swagger UI's folder. */
  private void prefixRedirect(MultiMap headers) {
    String location = headers.get(HttpHeaders.LOCATION);
    if (location != null) {
      headers.set(HttpHeaders.LOCATION, prefix + location.replaceFirst("^https?://[^/]*", ""));
    }
  }
}
