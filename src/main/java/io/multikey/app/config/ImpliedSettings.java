package io.multikey.app.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Defaults for Quarkus's settings, so that one setting turns each feature on, and turns it on
 * safely.
 */
final class ImpliedSettings {
  private static final String CORS = "quarkus.http.cors.";
  private static final String PROXY = "quarkus.http.proxy.";

  /** Those that a page's script could not read otherwise. */
  private static final String EXPOSED =
      "Accept-Ranges,Allow,Content-Disposition,Content-Encoding,Content-Location,Content-Range,Date,ETag,Location,Repr-Digest,"
          + "Retry-After,WWW-Authenticate,X-Request-ID";

  private ImpliedSettings() {}

  /** The function gives the settings by name, and nothing for one that is at its default. */
  static Map<String, String> of(Function<String, Optional<String>> settings) {
    Predicate<String> isSet =
        name -> settings.apply(name).filter(value -> !value.isBlank()).isPresent();
    Map<String, String> implied = new HashMap<>();
    if (isSet.test(CORS + "origins")) {
      implied.put(CORS + "enabled", "true");
      implied.put(CORS + "exposed-headers", EXPOSED);
      implied.put(CORS + "access-control-max-age", "10m");
      // A page sends a token itself. The console's cookie is not for it.
      implied.put(CORS + "access-control-allow-credentials", "false");
    }
    if (isSet.test(PROXY + "trusted-proxies")) {
      implied.put(PROXY + "proxy-address-forwarding", "true");
      implied.put(PROXY + "enable-forwarded-host", "true");
    }
    boolean traces =
        isSet.test("quarkus.otel.exporter.otlp.endpoint")
            || isSet.test("quarkus.otel.exporter.otlp.traces.endpoint");
    implied.put("quarkus.otel.sdk.disabled", Boolean.toString(!traces));
    settings
        .apply(SettingNames.PATH_PREFIX)
        .map(SettingNames::pathPrefix)
        .filter(prefix -> !prefix.isEmpty())
        .ifPresent(prefix -> implied.put("quarkus.smallrye-openapi.servers", prefix));
    return implied;
  }
}
