package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** A URL of the console, built one parameter at a time. */
record Href(String text) {
  /** Leaves out a parameter that is null or empty. */
  Href with(String name, @Nullable String value) {
    return value == null || value.isEmpty()
        ? this
        : new Href(
            text + (text.contains("?") ? "&" : "?") + name + "=" + URLEncoder.encode(value, UTF_8));
  }
}
