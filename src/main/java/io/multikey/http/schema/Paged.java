package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.multikey.catalog.view.Page;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What every list has beside its entries. */
@RegisterForReflection
public record Paged(
    @Schema(minimum = "0", example = "2") long total,
    @JsonInclude(JsonInclude.Include.ALWAYS)
        @Schema(
            description = "The cursor of the next page; null on the last.",
            nullable = true,
            required = true)
        @Nullable String next) {
  public static Paged of(Page<?> page) {
    return new Paged(page.total(), page.next());
  }
}
