package io.multikey.model;

import org.jspecify.annotations.Nullable;

/**
 * An item together with its value.
 *
 * @param value null if it is large, and so has to be read in pieces
 */
public record Entry(Item item, @Nullable Bytes value) {}
