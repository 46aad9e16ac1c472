package io.multikey.app.security;

import io.multikey.http.Access;
import io.multikey.http.Call;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.security.HttpSecurityPolicy;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import java.util.regex.Pattern;

/**
 * Decides by path and method alone, before any route is chosen, so a new route is closed from the
 * start: everything but health and the console's way in needs a token, and a path within a section
 * needs one for that section.
 */
final class TokenPolicy implements HttpSecurityPolicy {
  private static final Pattern OPEN =
      Pattern.compile(
          "/actuator/health/?|/q/health(/(live|ready|started))?/?"
              + "|/ui/sign-in|/ui/assets/[a-z]+\\.[a-z]+");

  @Override
  public Uni<CheckResult> checkPermission(
      RoutingContext http, Uni<SecurityIdentity> identity, AuthorizationRequestContext context) {
    Call call = Call.of(http);
    call.restrictTo(Access.NOTHING);
    return identity.map(
        caller -> {
          if (!caller.isAnonymous()) {
            admit(call, caller.getAttribute(TokenMechanism.ACCESS));
          } else if (!OPEN.matcher(http.request().path()).matches()) {
            throw new Refusal(
                ErrorCode.UNAUTHENTICATED,
                "Send a valid token, as Bearer or as the password of Basic authentication");
          }
          return CheckResult.PERMIT;
        });
  }

  private static void admit(Call call, Access access) {
    call.restrictTo(access);
    SectionName section = call.path().namedSection();
    if (section != null && call.isSafe()) {
      access.requireRead(section);
    } else if (section != null) {
      access.requireWrite(section);
    }
  }
}
