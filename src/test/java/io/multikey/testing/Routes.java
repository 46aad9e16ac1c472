package io.multikey.testing;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Every route that the code declares. */
public final class Routes {
  /** A method and a path with its placeholders. */
  public record Route(String method, String template) {
    public String path(String section) {
      return template.replace("{section}", section).replaceAll("\\{[^}]*}", "1");
    }
  }

  private Routes() {}

  public static List<Method> methods() {
    return new ClassFileImporter()
        .importPath("target/classes").stream()
            .flatMap(type -> type.getMethods().stream())
            .filter(method -> method.isMetaAnnotatedWith(HttpMethod.class))
            .map(JavaMethod::reflect)
            .toList();
  }

  public static List<Route> all() {
    return methods().stream().map(Routes::route).toList();
  }

  private static Route route(Method method) {
    String verb =
        Stream.of(method.getAnnotations())
            .map(each -> each.annotationType().getAnnotation(HttpMethod.class))
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow()
            .value();
    Path own = method.getAnnotation(Path.class);
    String path =
        method.getDeclaringClass().getAnnotation(Path.class).value()
            + (own == null ? "" : "/" + own.value());
    return new Route(verb, path.replaceAll("/+", "/"));
  }
}
