package io.multikey.http.raw;

import io.multikey.catalog.layers.Spring;
import io.multikey.document.Syntax;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the path of a request to a Spring Cloud Config server asks for.
 *
 * @param syntax of the merged document; null for the property sources
 */
record SpringRequest(
    String application, List<String> profiles, @Nullable String label, @Nullable Syntax syntax) {
  private static final Map<String, Syntax> EXTENSIONS =
      Map.of(
          "yml",
          Syntax.YAML,
          "yaml",
          Syntax.YAML,
          "properties",
          Syntax.PROPERTIES,
          "json",
          Syntax.JSON);

  /** Of one to three parts. */
  static SpringRequest of(List<String> path) {
    List<String> parts = path.stream().map(part -> part.replace("(_)", "/")).toList();
    String last = parts.get(parts.size() - 1);
    int dot = last.lastIndexOf('.');
    Syntax syntax = dot < 0 || parts.size() == 3 ? null : EXTENSIONS.get(last.substring(dot + 1));
    if (syntax == null && parts.size() > 1) {
      return new SpringRequest(
          parts.get(0), listed(parts.get(1)), parts.size() == 3 ? last : null, null);
    }
    // As on Spring's server, the profiles begin after the last hyphen.
    int hyphen = last.lastIndexOf('-');
    if (syntax == null || hyphen < 1) {
      throw new Refusal(
          ErrorCode.NOT_FOUND,
          "Ask for /APPLICATION/PROFILES or /APPLICATION-PROFILES.yml, with 'default' for no"
              + " profile. Plain files are not served");
    }
    return new SpringRequest(
        last.substring(0, hyphen),
        listed(last.substring(hyphen + 1, dot)),
        parts.size() == 2 ? parts.get(0) : null,
        syntax);
  }

  TagList context() {
    return Spring.tags(listed(application), profiles);
  }

  private static List<String> listed(String names) {
    return Stream.of(names.split(",", -1))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
