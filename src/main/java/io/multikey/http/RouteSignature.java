package io.multikey.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.syntax.AddressSyntax;
import io.multikey.transfer.json.Fields;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a resource method takes.
 *
 * @param query the names of its query parameters, in order
 * @param repeatable those of them that are lists
 * @param body the record that its body is read into
 * @param creator that record's static method marked {@link JsonCreator}, if it has several forms
 * @param byAddress whether its path has an address
 */
record RouteSignature(
    List<String> query,
    Set<String> repeatable,
    @Nullable Class<?> body,
    @Nullable Method creator,
    boolean byAddress) {
  static RouteSignature of(Method method) {
    Class<?> body = bodyOf(method);
    Method creator =
        body == null
            ? null
            : Stream.of(body.getMethods())
                .filter(each -> each.isAnnotationPresent(JsonCreator.class))
                .findFirst()
                .orElse(null);
    RouteSignature found =
        new RouteSignature(
            new ArrayList<>(),
            new HashSet<>(),
            body,
            creator,
            List.of(method.getParameterTypes()).contains(TagList.class));
    for (Parameter parameter : method.getParameters()) {
      found.gather(parameter, parameter.getType());
    }
    return found;
  }

  boolean takesBytes() {
    return body == RawValue.class;
  }

  /** Refuses an address or a key that the method could not be given. */
  Object checkSubject(String subject) {
    return byAddress ? AddressSyntax.parse(subject) : new Key(subject);
  }

  Object bind(JsonNode json) {
    try {
      return creator == null
          ? Fields.read("The body", json, requireNonNull(body))
          : creator.invoke(null, json);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : new IllegalStateException(e);
    }
  }

  private static @Nullable Class<?> bodyOf(Method method) {
    return Stream.of(method.getParameters())
        .filter(
            parameter ->
                Stream.of(BeanParam.class, PathParam.class, QueryParam.class)
                    .noneMatch(parameter::isAnnotationPresent))
        .<Class<?>>map(Parameter::getType)
        .filter(Class::isRecord)
        .findFirst()
        .orElse(null);
  }

  private void gather(AnnotatedElement element, Class<?> type) {
    QueryParam parameter = element.getAnnotation(QueryParam.class);
    if (parameter != null) {
      query.add(parameter.value());
      if (type == List.class) {
        repeatable.add(parameter.value());
      }
    } else if (element.isAnnotationPresent(BeanParam.class)) {
      Stream.of(type.getRecordComponents())
          .forEach(component -> gather(component.getAccessor(), component.getType()));
    }
  }
}
