package io.multikey.ui;

import static java.util.Objects.requireNonNullElse;

import io.multikey.http.Call;

/** The service's address as the visitor sees it, perhaps through a trusted proxy. */
record Origin(boolean secure, String host) {
  static Origin of(Call call) {

    boolean secure =
        call.isEncrypted() || requireNonNullElse(call.header("Origin"), "").startsWith("https:");

    String host = String.valueOf(call.authority());
    return new Origin(secure, host.matches("[\\w.:\\[\\]-]+") ? host : "localhost");
  }

  String resolve(String path) {
    return (secure ? "https://" : "http://") + host + path;
  }
}
