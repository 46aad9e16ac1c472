package io.multikey.app.security;

import io.multikey.http.CrossSiteGuard;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.VertxHttpConfig;
import io.quarkus.vertx.http.runtime.cors.CORSFilter;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.quarkus.vertx.http.runtime.security.QuarkusHttpUser;
import io.quarkus.vertx.http.security.HttpSecurity;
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

  /** The priority of Quarkus's own filter, after which one of the same priority runs. */
  private static final int BESIDE_AUTHENTICATION = 200;

  private final Tokens tokens;
  private final String host;

  SecuritySetup(Tokens tokens, @ConfigProperty(name = "quarkus.http.host") String host) {
    this.tokens = tokens;
    this.host = host;
  }

  void protect(@Observes HttpSecurity http) {
    if (!tokens.isEmpty()) {
      http.mechanism(new TokenMechanism(tokens)).path("/*").policy(new TokenPolicy());
    }
  }

  /**
   * Where Quarkus finds its handler for a failed authentication, it matches the request to a route
   * a second time, to label metrics that are off here. Without tokens no authentication can fail.
   */
  void spareOpenRequests(@Observes Filters filters) {
    if (tokens.isEmpty()) {
      filters.register(
          http -> {
            http.remove(QuarkusHttpUser.AUTH_FAILURE_HANDLER);
            http.next();
          },
          BESIDE_AUTHENTICATION);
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
