package io.multikey.transfer.json;

import io.multikey.model.Declaration;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A pinned address. */
@Schema(name = "Pin")
public record PinJson(
    TagList address,
    Key key,
    @Schema(description = "Whether the pin also holds on `/v1`.") boolean v1,
    @Schema(example = "/v2/sections/recipes/values/soup,lentil") @Nullable String url) {
  public static PinJson of(Declaration.Pin pin) {
    return new PinJson(pin.address(), pin.key(), pin.sole(), null);
  }

  public PinJson at(String valueUrl) {
    return new PinJson(address, key, v1, valueUrl);
  }
}
