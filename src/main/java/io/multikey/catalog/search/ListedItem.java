package io.multikey.catalog.search;

import io.multikey.model.Bytes;
import io.multikey.model.Item;
import io.multikey.model.Rank;
import org.jspecify.annotations.Nullable;

/**
 * An item in a list.
 *
 * @param value present if it was asked for
 * @param rank present in a ranking
 */
public record ListedItem(Item item, @Nullable Bytes value, @Nullable Rank rank) {}
