package io.multikey.http.v2;

import io.multikey.catalog.view.Paging;
import io.multikey.model.Limits;
import io.multikey.model.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that choose a page of a list. */
@RegisterForReflection
public record PageOptions(
    @QueryParam("limit")
        @DefaultValue("" + Limits.DEFAULT_PAGE)
        @Parameter(
            description = "The most entries on a page.",
            schema = @Schema(type = SchemaType.INTEGER, minimum = "1", maximum = "" + Limits.PAGE))
        int limit,
    @QueryParam("cursor") @Parameter(description = "The `next` of the page before.")
        @Nullable String cursor) {
  public Paging checked() {
    return new Paging(limit, Text.filled(cursor));
  }
}
