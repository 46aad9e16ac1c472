package io.multikey.app.security;

import io.multikey.http.CrossSiteGuard;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.security.HttpSecurity;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Closes the service if there are tokens, and otherwise says when it is open to the network. */
@Singleton
final class SecuritySetup {
  private static final Logger LOG = Logger.getLogger(SecuritySetup.class);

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
  CrossSiteGuard crossSiteGuard() {
    return new CrossSiteGuard(tokens.isEmpty() && isLoopback());
  }

  private boolean isLoopback() {
    return host.matches("localhost|127(\\.[0-9]+){3}|\\[?::1]?");
  }
}
