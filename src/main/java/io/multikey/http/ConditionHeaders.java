package io.multikey.http;

import io.multikey.catalog.view.Precondition;
import io.multikey.model.EntityTag;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.HeaderParam;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestResponse;

/** The conditional headers. */
@RegisterForReflection
public record ConditionHeaders(
    @HeaderParam("If-Match") @Parameter(ref = "If-Match") List<String> ifMatch,
    @HeaderParam("If-None-Match") @Parameter(ref = "If-None-Match") List<String> ifNoneMatch) {
  public Precondition precondition() {
    return Precondition.ofHeaders(ifMatch, ifNoneMatch);
  }

  /** The reply to a read with its ETag, or 304. */
  public <T> RestResponse<T> unlessKnown(String target, EntityTag current, Supplier<T> reply) {
    RestResponse.ResponseBuilder<T> response =
        precondition().isKnown(target, current)
            ? RestResponse.ResponseBuilder.create(304)
            : RestResponse.ResponseBuilder.ok(reply.get());
    return response.header("ETag", current.toString()).build();
  }
}
