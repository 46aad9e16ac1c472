package io.multikey.ui;

import io.multikey.transfer.json.Json;
import java.time.Instant;

/** A time for machines, and for people until a script has put it in their zone. */
public record Moment(String iso, String text) {
  static Moment of(Instant time) {
    String iso = Json.time(time);
    return new Moment(iso, iso.replaceFirst("T(..:..).*", " $1 UTC"));
  }
}
