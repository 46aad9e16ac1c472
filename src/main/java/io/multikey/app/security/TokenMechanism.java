package io.multikey.app.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.multikey.ui.TokenCookie;
import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusPrincipal;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.quarkus.vertx.http.runtime.security.ChallengeData;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticationMechanism;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Reads a token sent as Bearer, as the password of Basic, or in the console's cookie. A wrong one
 * counts as none.
 */
final class TokenMechanism implements HttpAuthenticationMechanism {
  static final String ACCESS = "multikey.access";

  private final Tokens tokens;

  TokenMechanism(Tokens tokens) {
    this.tokens = tokens;
  }

  @Override
  public Uni<SecurityIdentity> authenticate(
      RoutingContext http, IdentityProviderManager providers) {
    Tokens.Holder holder = holder(tokens, http.request());
    if (holder == null) {
      return Uni.createFrom().nullItem();
    }
    return Uni.createFrom()
        .item(
            QuarkusSecurityIdentity.builder()
                .setPrincipal(new QuarkusPrincipal(holder.name()))
                .addAttribute(ACCESS, holder.access())
                .build());
  }

  /** {@link TokenPolicy} sends the challenge, with a problem as its body. */
  @Override
  public Uni<ChallengeData> getChallenge(RoutingContext http) {
    return Uni.createFrom().item(new ChallengeData(401));
  }

  static Tokens.@Nullable Holder holder(Tokens tokens, HttpServerRequest request) {
    String sent = secret(request.getHeader("Authorization"));
    Tokens.Holder holder = sent == null ? null : tokens.holderOf(sent);
    if (holder != null) {
      return holder;
    }
    Cookie cookie = request.getCookie(TokenCookie.NAME);
    String kept = cookie == null ? null : TokenCookie.secret(cookie.getValue());
    return kept == null ? null : tokens.holderOf(kept);
  }

  private static @Nullable String secret(@Nullable String authorization) {
    String[] parts = requireNonNullElse(authorization, "").strip().split(" +", 2);
    if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
      return new String(parts[1].getBytes(ISO_8859_1), UTF_8);
    }
    if (parts.length < 2 || !parts[0].equalsIgnoreCase("Basic")) {
      return null;
    }
    try {
      String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
      return pair.contains(":") ? pair.substring(pair.indexOf(':') + 1) : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
