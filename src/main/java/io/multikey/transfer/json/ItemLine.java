package io.multikey.transfer.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.model.Key;
import java.time.Instant;

/** An item's line in an export, on the way back in. */
public record ItemLine(
    Key key, Instant createdAt, Instant updatedAt, @JsonUnwrapped ItemInput item) {}
