package io.multikey.ui;

import io.multikey.http.Call;
import org.jspecify.annotations.Nullable;

/** What the console must know about tokens. */
public interface Gate {
  /**
   * Who is looking at a page.
   *
   * @param name of their token; null if they have none
   * @param writer whether there may be any section that they can write
   */
  record Visitor(@Nullable String name, boolean writer) {}

  boolean needsToken();

  boolean accepts(String secret);

  Visitor visitor(Call call);
}
