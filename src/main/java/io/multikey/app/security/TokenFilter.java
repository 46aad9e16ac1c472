package io.multikey.app.security;

import io.multikey.http.Access;
import io.multikey.http.Call;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.vertx.core.Handler;
import io.vertx.ext.web.RoutingContext;
import java.util.regex.Pattern;

/**
 * Decides by path and method alone, before any route is chosen, so a new route is closed from the
 * start: everything but health and the console's way in needs a token, and a path within a section
 * needs one for that section. Quarkus's own security would cost a lookup about a seventh more.
 */
record TokenFilter(Tokens tokens) implements Handler<RoutingContext> {
  private static final Pattern OPEN =
      Pattern.compile(
          "/actuator/health/?|/q/health(/(live|ready|started))?/?"
              + "|/ui/sign-in|/ui/assets/[a-z]+\\.[a-z]+");

  @Override
  public void handle(RoutingContext http) {
    Call call = Call.of(http);
    call.restrictTo(Access.NOTHING);
    Tokens.Holder holder = SentToken.holder(tokens, http.request());
    try {
      if (holder != null) {
        admit(call, holder.access());
      } else if (!OPEN.matcher(http.request().path()).matches()) {
        throw new Refusal(
            ErrorCode.UNAUTHENTICATED,
            "Send a valid token, as Bearer or as the password of Basic authentication");
      }
    } catch (Refusal e) {
      http.fail(e);
      return;
    }
    http.next();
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
