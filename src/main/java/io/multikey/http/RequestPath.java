package io.multikey.http;

import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.syntax.PercentEncoding;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A path as it was sent, since the router's own reading drops matrix parameters and forgives broken
 * escapes. Its shape is {@code /v1/SECTION/SUBJECT}, {@code /spring/SECTION/...} or {@code
 * /ROOT/sections/SECTION/kind/SUBJECT}.
 */
public final class RequestPath {
  private static final Set<String> V1 = Set.of("v1", "%761", "v%31", "%76%31");

  private final String[] segments;
  private @Nullable SectionName section;

  RequestPath(String raw) {
    segments = raw.split("/", -1);
  }

  /** The section that the path names, if it is a path within one. It need not have a route. */
  public @Nullable SectionName namedSection() {
    boolean within =
        !segment(sectionPosition()).isEmpty()
            && (sectionPosition() == 2 || segment(2).equals("sections"));
    return within ? section() : null;
  }

  SectionName section() {
    if (section == null) {
      section = new SectionName(segment(sectionPosition()));
    }
    return section;
  }

  /** The address or key that the path names within its section, decoded once. */
  public String subject() {
    return segment(isV1() ? 3 : 5);
  }

  /** All that follows the section's name, each part decoded once. */
  public List<String> withinSection() {
    return IntStream.range(sectionPosition() + 1, segments.length)
        .mapToObj(this::segment)
        .filter(part -> !part.isEmpty())
        .toList();
  }

  /** Holds for a broken path too, since it decides how that is refused. */
  boolean isV1() {
    return segments.length > 1 && V1.contains(segments[1]);
  }

  boolean isV2() {
    return segment(1).equals("v2");
  }

  boolean isQuarkus() {
    return segment(1).equals("q");
  }

  public boolean endsWithSlash() {
    return segments[segments.length - 1].isEmpty();
  }

  boolean isConsole() {
    return segments.length > 1
        && (segments[1].equals("ui") || (segments.length == 2 && segments[1].isEmpty()));
  }

  /** A routed path without anything that a user chose, for use as a metric's label. */
  String route() {
    if (isV1()) {
      return "/v1/{sectionName}/{tags}";
    }
    if (isSpring()) {
      return "/spring/{section}/{application}/{profiles}";
    }
    StringJoiner route = new StringJoiner("/", "/", "");
    for (int i = 1; !segment(i).isEmpty(); i++) {
      route.add(
          i == 3 && segment(2).equals("sections")
              ? "{section}"
              : i == 3 || i == 5 ? "{id}" : segment(i));
    }
    return route.toString();
  }

  /** Whether this is a path of a route such as {@code /v1/{section}/{address}}. */
  boolean fits(String template) {
    String[] parts = template.split("/", -1);
    for (int i = 1; i < Math.max(parts.length, segments.length); i++) {
      String part = i < parts.length ? parts[i] : "";
      if (part.startsWith("{") ? segment(i).isEmpty() : !part.equals(segment(i))) {
        return false;
      }
    }
    return true;
  }

  /** Refuses a path that the router would turn into another one. */
  void check() {
    for (int i = 1; i < segments.length; i++) {
      String segment = segment(i);
      if (segment.equals(".")
          || segment.equals("..")
          || (segment.isEmpty() && i + 1 < segments.length)) {
        throw Refusal.badRequest("A segment of the path is empty, '.' or '..'");
      }
    }
  }

  private boolean isSpring() {
    return segment(1).equals("spring");
  }

  private int sectionPosition() {
    return isV1() || isSpring() ? 2 : 3;
  }

  private String segment(int position) {
    return position < segments.length ? PercentEncoding.decode(segments[position]) : "";
  }
}
