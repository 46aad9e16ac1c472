package io.multikey.catalog;

import io.multikey.catalog.section.View;
import io.multikey.model.ErrorCode;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import io.multikey.model.Version;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What must be so for a write to go ahead.
 *
 * @param ifMatch entity tags of which the target must have one; {@code *} stands for any
 * @param ifNoneMatch entity tags that it must not have
 * @param ifRevision the revision that it must have, where 0 means that it must not exist
 */
public record Precondition(
    @Nullable List<String> ifMatch, List<String> ifNoneMatch, @Nullable Long ifRevision) {
  public static final Precondition NONE = new Precondition(null, List.of(), null);

  private static final String ANY = "*";

  public static Precondition revision(@Nullable Long revision) {
    return new Precondition(null, List.of(), revision);
  }

  public void checkItem(@Nullable Item item) {
    check("The item", item == null ? null : item.version());
  }

  /** For writes that have no single item as their target. */
  public void checkSection(View view) {
    check("The section", view.head().present() ? view.head().version() : null);
  }

  /** Whether If-None-Match names this version, by weak comparison. */
  public boolean excludes(Version version) {
    return !ifNoneMatch.isEmpty()
        && (ifNoneMatch.contains(ANY)
            || ifNoneMatch.contains(version.etag())
            || ifNoneMatch.contains("W/" + version.etag()));
  }

  /** Checks all but If-None-Match, which on a read gives no error. */
  public void checkMatch(String target, @Nullable Version current) {
    if (ifMatch != null
        && (current == null || !(ifMatch.contains(ANY) || ifMatch.contains(current.etag())))) {
      throw failed("If-Match", target, current);
    }
    if (ifRevision != null && ifRevision != (current == null ? 0 : current.revision())) {
      throw failed("ifRevision", target, current);
    }
  }

  void checkNoneMatch(String target, @Nullable Version current) {
    if (current != null && excludes(current)) {
      throw failed("If-None-Match", target, current);
    }
  }

  private void check(String target, @Nullable Version current) {
    checkMatch(target, current);
    checkNoneMatch(target, current);
  }

  private static Refusal failed(String condition, String target, @Nullable Version current) {
    String state =
        current == null
            ? " does not exist"
            : " is at revision " + current.revision() + ", with ETag " + current.etag();
    return new Refusal(
            ErrorCode.PRECONDITION_FAILED, target + state + ", so " + condition + " does not hold")
        .with("revision", current == null ? 0 : current.revision());
  }
}
