package io.multikey.catalog.history;

import io.multikey.model.At;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import org.jspecify.annotations.Nullable;

/**
 * A state of an item in a list.
 *
 * @param entry present if values were asked for, and this one was not erased
 * @param at a point at which the item is in this state; null if it was replaced within its revision
 */
public record Shown(Item item, @Nullable Entry entry, @Nullable At at) {}
