package io.multikey.catalog.view;

import io.multikey.model.Bytes;
import io.multikey.model.Item;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/**
 * What a lookup came to.
 *
 * @param version of the section
 * @param item present if the resolution found one
 * @param value that item's, if it was wanted
 */
public record Located(
    Version version, Resolution resolution, @Nullable Item item, @Nullable Bytes value) {}
