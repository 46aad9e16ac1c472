package io.multikey.http.schema;

import io.multikey.model.Note;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Who made a write, and why. */
@RegisterForReflection
public record NoteReply(
    @Schema(description = "The name of the token, if the write came with one.", example = "deploy")
        @Nullable String by,
    @Schema(description = "The write's `message`, if it had one.", example = "Raise the timeout")
        @Nullable String message) {
  public static NoteReply of(Note note) {
    return new NoteReply(note.by(), note.message());
  }
}
