package io.multikey.http;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Keeps a page on another site from writing through a visitor's browser. Other clients send neither
 * of the headers that it looks at.
 *
 * @param localOnly whether only the loopback address protects the service. A page could then reach
 *     it as its own origin, by pointing its own host name at that address.
 * @param listed whether the operator has allowed an origin, for CORS
 */
public record CrossSiteGuard(boolean localOnly, Predicate<String> listed) {
  private static final Pattern LOCAL =
      Pattern.compile("(?i)https?://(([^/]+\\.)?localhost|127(\\.[0-9]+){3}|\\[::1])(:[0-9]+)?");

  void check(Call call) {
    if (call.isSafe()) {
      return;
    }
    String site = call.header("Sec-Fetch-Site");
    String origin = call.header("Origin");
    if (origin != null && listed.test(origin)) {
      return;
    }
    boolean sameOrigin =
        site != null
            ? site.equals("same-origin") || site.equals("none")
            : origin == null || isOwn(origin, call);
    if (!sameOrigin) {
      throw new Refusal(ErrorCode.FORBIDDEN, "A page on another site may not write here");
    }
    if (localOnly && origin != null && !LOCAL.matcher(origin).matches()) {
      throw new Refusal(
          ErrorCode.FORBIDDEN,
          "Without tokens, a service on loopback takes a browser's writes from localhost only");
    }
  }

  private static boolean isOwn(String origin, Call call) {
    String host = origin.replaceFirst("^https?://", "");

    // Behind a trusted proxy, the authority is the forwarded one.
    return host.equalsIgnoreCase(call.header("Host")) || host.equalsIgnoreCase(call.authority());
  }
}
