package io.multikey.http.v2;

import io.multikey.model.At;
import io.multikey.syntax.AtSyntax;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameter that turns a read to the past. */
@RegisterForReflection
public record When(@QueryParam("at") @Parameter(ref = "at") @Nullable String at) {
  public At point() {
    return AtSyntax.parse("at", at);
  }
}
