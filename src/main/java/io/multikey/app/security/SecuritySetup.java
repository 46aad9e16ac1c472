package io.multikey.app.security;

import io.multikey.http.CrossSiteGuard;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.VertxHttpConfig;
import io.quarkus.vertx.http.runtime.cors.CORSFilter;
import io.quarkus.vertx.http.runtime.filters.Filters;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Closes the service if there are tokens, and otherwise says when it is open to the network. */
@Singleton
final class SecuritySetup {
  private static final Logger LOG = Logger.getLogger(SecuritySetup.class);

  /** After CORS and the checks of {@code RequestIntake}, and before any route. */
  private static final int PRIORITY = 200;

  private final Tokens tokens;
  private final String host;

  SecuritySetup(Tokens tokens, @ConfigProperty(name = "quarkus.http.host") String host) {
    this.tokens = tokens;
    this.host = host;
  }

  void protect(@Observes Filters filters) {
    if (!tokens.isEmpty()) {
      filters.register(new TokenFilter(tokens), PRIORITY);
    }
  }

  void warnIfOpen(@Observes StartupEvent event) {
    if (tokens.isEmpty() && !isLoopback()) {
      LOG.warnf(
          "Listening on %s with no tokens: anyone who can connect may read and write everything."
              + " See mkstorage.auth.tokens",
          host);
    }
  }

  @Produces
  @Singleton
  CrossSiteGuard crossSiteGuard(VertxHttpConfig http) {
    List<String> origins =
        http.cors().enabled() ? http.cors().origins().orElse(List.of()) : List.of();
    // A * lets every page read, and none write.
    List<Pattern> patterns = CORSFilter.parseAllowedOriginsRegex(Optional.of(origins));
    return new CrossSiteGuard(
        tokens.isEmpty() && isLoopback(),
        origin ->
            (origins.contains(origin) && !origin.equals("*"))
                || CORSFilter.isOriginAllowedByRegex(patterns, origin));
  }

  private boolean isLoopback() {
    return host.matches("localhost|127(\\.[0-9]+){3}|\\[?::1]?");
  }
}
