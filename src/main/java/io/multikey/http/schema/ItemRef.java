package io.multikey.http.schema;

import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import io.quarkus.runtime.annotations.RegisterForReflection;

/** Just enough to recognise an item. */
@RegisterForReflection
public record ItemRef(Key key, TagList tags) {
  public static ItemRef of(Hit hit) {
    return new ItemRef(hit.key(), hit.tags());
  }
}
