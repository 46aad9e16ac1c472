package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.http.Call;
import io.multikey.http.ErrorPages;
import io.multikey.http.Reply;
import io.multikey.http.schema.Urls;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;

/** Turns templates, redirects and refusals into replies. */
@Singleton
final class Pages implements ErrorPages {

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " form-action 'self'; base-uri 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private final Gate gate;

  Pages(Gate gate) {
    this.gate = gate;
  }

  static String home() {
    return Urls.of("/ui");
  }

  static String signIn() {
    return Urls.of("/ui/sign-in");
  }

  static Reply html(int status, TemplateInstance page) {
    return new Reply(status)
        .header("Content-Security-Policy", POLICY)
        // A page's URL holds tags and keys, which a linked site has no business knowing.
        .header("Referrer-Policy", "same-origin")
        .header("Cache-Control", "no-store")
        .body("text/html; charset=utf-8", page.render().getBytes(UTF_8));
  }

  static Reply html(TemplateInstance page) {
    return html(200, page);
  }

  static Reply redirect(String location) {
    return new Reply(303).header("Location", location).header("Cache-Control", "no-store");
  }

  Frame frame(Call call, String title) {
    return new Frame(title, null, "", false, gate.visitor(call));
  }

  Frame frame(Call call, String title, String tab) {
    SectionName section = call.section();
    return new Frame(
        title, new SectionPaths(section), tab, call.access().mayWrite(section), gate.visitor(call));
  }

  /** The start of a shell command for this path, which must be percent-encoded. */
  String curl(Call call, String path) {
    return "curl "
        + (gate.needsToken() ? "-H \"Authorization: Bearer $TOKEN\" " : "")
        + "'"
        + Origin.of(call).resolve(path)
        + "'";
  }

  @Override
  public Reply reply(Call call, Refusal refusal) {
    if (refusal.code() == ErrorCode.UNAUTHENTICATED) {
      String wanted = call.isSafe() ? Urls.of(call.uri()) : null;
      return redirect(new Href(signIn()).with("next", wanted).text());
    }
    String title =
        switch (refusal.code()) {
          case NOT_FOUND -> "Not found";
          case FORBIDDEN -> "Not allowed";
          default -> refusal.code().isOurs() ? "The service has a problem" : "That did not work";
        };
    Frame frame = isInReadableSection(call) ? frame(call, title, "") : frame(call, title);
    return html(refusal.code().status(), Templates.error(frame, refusal.detail(), call.id()));
  }

  private static boolean isInReadableSection(Call call) {
    try {
      SectionName section = call.path().namedSection();
      return section != null && call.access().mayRead(section);
    } catch (Refusal unreadableName) {
      return false;
    }
  }
}
