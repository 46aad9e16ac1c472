package io.multikey.http;

import io.multikey.model.ContentType;
import io.multikey.model.Refusal;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.Dependent;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.Provider;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jboss.resteasy.reactive.server.core.CurrentRequestManager;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveResourceInfo;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyReader;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/**
 * Holds a request to its method's signature before Quarkus REST fills that in. Left to itself,
 * Quarkus would pass over unknown, repeated and empty parameters, and read a body with no limit.
 */
@TypedResource
@Provider
public class TypedRequests implements ResteasyReactiveContainerRequestFilter {
  private static final String BODY = "multikey.body";

  private final Map<Method, RouteSignature> signatures = new ConcurrentHashMap<>();

  /** Lets a resource method take its {@code @Context Call}. */
  @jakarta.enterprise.inject.Produces
  @Dependent
  @io.quarkus.arc.Unremovable
  static Call call() {
    return Call.of(CurrentRequestManager.get().unwrap(RoutingContext.class));
  }

  @Override
  public void filter(ResteasyReactiveContainerRequestContext context) {
    ResteasyReactiveRequestContext request =
        (ResteasyReactiveRequestContext) context.getServerRequestContext();
    Call call = Call.of(request.unwrap(RoutingContext.class));
    RouteSignature signature =
        signatures.computeIfAbsent(
            request.getResteasyReactiveResourceInfo().getMethod(), RouteSignature::of);
    checkQuery(call, signature);
    keepEmptyCondition(call.http().request().headers());
    if (signature.body() != null) {
      readBody(call, signature, request);
    }
  }

  private static void checkQuery(Call call, RouteSignature signature) {
    if (call.http().request().query() == null) {
      return;
    }
    Parameters parameters = call.parameters();
    if (call.path().isV2()) {
      parameters.allowOnly(signature.query());
    }
    signature.query().stream()
        .filter(name -> !signature.repeatable().contains(name))
        .forEach(parameters::text);
    if (signature.query().contains(WriteOptions.DRY_RUN)) {
      WriteOptions.isDryRun(call);
      WriteOptions.noteOf(call);
    }
    // Vert.x's own reading also splits at ';', and ignores the case of names.
    MultiMap strict = call.http().queryParams().clear();
    parameters.forEach(
        (name, value) -> {
          if (signature.query().contains(name)) {
            strict.add(name, ParameterTypes.keepingEmpty(value));
          }
        });
  }

  /** An unset variable must not make a write unconditional. */
  private static void keepEmptyCondition(MultiMap headers) {
    if ("".equals(headers.get(HttpHeaders.IF_MATCH))) {
      headers.add(HttpHeaders.IF_MATCH, "\"\"");
    }
  }

  /** The body counts against the budget until the method's work is done. */
  private void readBody(
      Call call, RouteSignature signature, ResteasyReactiveRequestContext request) {
    call.path().namedSection();
    if (signature.takesBytes()) {
      // Quarkus REST would read these only after the upload.
      signature.checkSubject(call.path().subject());
      new ValueOptions(call.parameters().text("name"), call.parameters().text("ttl"));
    }
    CompletableFuture<Object> bound = new CompletableFuture<>();
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    request.registerCompletionCallback(failure -> done.complete(true));
    Function<Object, CompletionStage<Boolean>> hold =
        body -> {
          bound.complete(body);
          return done;
        };
    CompletionStage<Boolean> reading =
        signature.takesBytes()
            ? readValue(call, hold)
            : Uploads.json(
                call, WriteOptions.isDryRun(call), json -> hold.apply(signature.bind(json)));
    request.suspend();
    call.then(reading, unused -> {}, bound::completeExceptionally);
    call.then(
        bound,
        body -> {
          request.setProperty(BODY, body);
          request.setInputStream(new ByteArrayInputStream(new byte[1]));
          call.http().request().headers().set(HttpHeaders.CONTENT_TYPE, "application/json");
          request.resume();
        },
        failure -> request.resume(Refusal.unwrapped(failure)));
  }

  private CompletionStage<Boolean> readValue(
      Call call, Function<Object, CompletionStage<Boolean>> work) {
    if (call.header("Content-Range") != null) {
      throw Refusal.badRequest("A value is replaced whole, so Content-Range is refused");
    }
    ContentType contentType =
        call.contentType()
            .encoded(
                String.join(
                    ", ", call.http().request().headers().getAll(HttpHeaders.CONTENT_ENCODING)));
    return Uploads.value(
        call, WriteOptions.isDryRun(call), value -> work.apply(new RawValue(contentType, value)));
  }

  /** Hands Quarkus REST the body that the filter has read. */
  @Provider
  @jakarta.ws.rs.Consumes("application/json")
  public static class ReadBody implements ServerMessageBodyReader<Object> {
    @Override
    public boolean isReadable(
        Class<?> type, Type generic, ResteasyReactiveResourceInfo method, MediaType mediaType) {
      return type.isRecord();
    }

    @Override
    public boolean isReadable(
        Class<?> type, Type generic, Annotation[] annotations, MediaType mediaType) {
      return type.isRecord();
    }

    @Override
    public Object readFrom(
        Class<Object> type, Type generic, MediaType mediaType, ServerRequestContext request) {
      return ((ResteasyReactiveRequestContext) request).getProperty(BODY);
    }

    @Override
    public Object readFrom(
        Class<Object> type,
        Type generic,
        Annotation[] annotations,
        MediaType mediaType,
        MultivaluedMap<String, String> headers,
        InputStream unused) {
      return CurrentRequestManager.get().getProperty(BODY);
    }
  }
}
