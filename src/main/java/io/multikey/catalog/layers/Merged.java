package io.multikey.catalog.layers;

import io.multikey.model.Bytes;
import io.multikey.model.EntityTag;
import io.multikey.model.Refusal;
import io.multikey.model.Sha256;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/** What a context comes to, in the section's version in which that holds. */
public record Merged(Version version, Merged.Outcome outcome) {
  /**
   * A document in some format, or else the reason why there is none.
   *
   * @param etag depends on nothing else
   */
  public record Outcome(String etag, Bytes body, @Nullable Refusal refusal) {
    static Outcome of(byte[] body) {
      return new Outcome(
          '"' + Sha256.of(new Bytes(body)).toString().substring(0, 32) + '"',
          new Bytes(body),
          null);
    }

    static Outcome of(Refusal refusal) {
      return new Outcome(
          EntityTag.ofRefusal(refusal.code(), refusal.detail()), Bytes.EMPTY, refusal);
    }
  }
}
