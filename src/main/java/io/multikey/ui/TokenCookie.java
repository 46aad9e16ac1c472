package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.http.Call;
import io.multikey.http.schema.Urls;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Carries a token for a browser, out of the reach of scripts and of other sites. */
public final class TokenCookie {
  public static final String NAME = "multikey-token";

  private TokenCookie() {}

  public static @Nullable String secret(String cookie) {
    try {
      return new String(Base64.getUrlDecoder().decode(cookie), UTF_8);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** A secret may have characters that a cookie may not, hence the Base64. */
  static String holding(Call call, String secret) {
    return header(
        call, Base64.getUrlEncoder().withoutPadding().encodeToString(secret.getBytes(UTF_8)));
  }

  static String expired(Call call) {
    return header(call, "") + "; Max-Age=0";
  }

  private static String header(Call call, String value) {
    return NAME
        + "="
        + value
        + "; Path="
        + Urls.of("/")
        + "; HttpOnly; SameSite=Strict"
        + (Origin.of(call).secure() ? "; Secure" : "");
  }
}
