package io.multikey.app.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.multikey.ui.TokenCookie;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Reads a token sent as Bearer, as the password of Basic, or in the console's cookie. A wrong one
 * counts as none.
 */
final class SentToken {
  private SentToken() {}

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
    String header = requireNonNullElse(authorization, "").strip();
    int blank = header.indexOf(' ');
    String scheme = header.substring(0, Math.max(0, blank));
    String sent = header.substring(blank + 1).stripLeading();
    if (scheme.equalsIgnoreCase("Bearer")) {
      return new String(sent.getBytes(ISO_8859_1), UTF_8);
    }
    if (!scheme.equalsIgnoreCase("Basic")) {
      return null;
    }
    try {
      String pair = new String(Base64.getDecoder().decode(sent), UTF_8);
      return pair.contains(":") ? pair.substring(pair.indexOf(':') + 1) : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
