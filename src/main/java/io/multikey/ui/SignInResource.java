package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.http.Call;
import io.multikey.http.ChunkedBody;
import io.multikey.http.Parameters;
import io.multikey.http.Reply;
import io.multikey.http.TypedResource;
import io.multikey.http.schema.Urls;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Trades a token for a cookie that holds it, and takes the cookie back. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/ui")
public final class SignInResource {
  /** Anything else could lead a visitor who has just signed in to another site. */
  private static final Pattern OWN_PAGE = Pattern.compile("/ui([/?][!-~]*)?");

  /** Anyone may send this form, so it must not take the memory of other requests. */
  private final MemoryBudget forms = new MemoryBudget(8 << 20);

  private final Gate gate;
  private final Pages pages;

  SignInResource(Gate gate, Pages pages) {
    this.gate = gate;
    this.pages = pages;
  }

  @GET
  @Path("sign-in")
  @NonBlocking
  public Reply form(@QueryParam("next") @Nullable String wanted, @Context Call call) {
    String next = next(wanted);
    // A browser withholds the cookie on a link from another site, though it may well have one.
    boolean fromElsewhere = "cross-site".equals(call.header("Sec-Fetch-Site"));
    return gate.needsToken()
        ? Pages.html(Templates.signIn(pages.frame(call, "Sign in"), next, false, fromElsewhere))
        : Pages.redirect(next);
  }

  @POST
  @Path("sign-in")
  public CompletionStage<Reply> signIn(@Context Call call) {
    return ChunkedBody.form(call, forms)
        .thenApply(body -> check(call, Parameters.parse(body.text())));
  }

  @POST
  @Path("sign-out")
  @NonBlocking
  public Reply signOut(@Context Call call) {
    return Pages.redirect(Pages.signIn()).header("Set-Cookie", TokenCookie.expired(call));
  }

  private Reply check(Call call, Parameters form) {
    String secret = requireNonNullElse(form.text("token"), "").strip();
    if (gate.accepts(secret)) {
      return Pages.redirect(next(form.text("next")))
          .header("Set-Cookie", TokenCookie.holding(call, secret));
    }
    return Pages.html(
            401,
            Templates.signIn(pages.frame(call, "Sign in"), next(form.text("next")), true, false))
        .header("WWW-Authenticate", "Bearer realm=\"multikey\"");
  }

  private static String next(@Nullable String next) {
    return next != null
            && next.startsWith(Urls.prefix())
            && OWN_PAGE.matcher(next.substring(Urls.prefix().length())).matches()
        ? next
        : Pages.home();
  }
}
