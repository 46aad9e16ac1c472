package io.multikey.http;

import io.multikey.catalog.view.Content;
import io.multikey.model.Details;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** What a write of bytes takes beside them. */
@RegisterForReflection
public record ValueOptions(
    @QueryParam("name")
        @Parameter(
            description =
                "The item's name, such as that of the file. Without it, the item keeps its own.")
        @Nullable String name,
    @QueryParam("ttl") @Parameter(ref = "ttl") @Nullable String ttl) {

  public ValueOptions {
    name = Details.titled(Text.filled(name), null).name();
    if (ttl != null && !(ttl.matches("[0-9]{1,9}") && Integer.parseInt(ttl) > 0)) {
      throw Refusal.badRequest(
          "'ttl' must be a whole number of seconds from 1 to 999999999, not " + Text.quote(ttl));
    }
  }

  /** An item keeps its tags and details, but not the time at which it would have expired. */
  public Content replace(Content before, RawValue value, Instant now) {
    return before
        .with(value.contentType(), value.value())
        .with(Details.titled(name, null).orElse(before.details()))
        .expiring(ttl == null ? null : now.plusSeconds(Integer.parseInt(ttl)));
  }
}
