package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.catalog.changes.Feed;
import io.multikey.model.SectionName;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A change in the feed. */
@RegisterForReflection
public record ChangeEvent(
    @Schema(description = "The revision and the position in it.", example = "7.0") String id,
    @Schema(ref = "Revision") long revision,
    @Schema(description = "Whether it ends its revision.") boolean last,
    Instant at,
    @JsonUnwrapped NoteReply note,
    @JsonUnwrapped ChangeReply change) {
  public static ChangeEvent of(SectionName section, Feed.Event event) {
    return new ChangeEvent(
        event.id(),
        event.version().revision(),
        event.last(),
        event.at(),
        NoteReply.of(event.note()),
        ChangeReply.of(section, event.change(), event.value()));
  }
}
