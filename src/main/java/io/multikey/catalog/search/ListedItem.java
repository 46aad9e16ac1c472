package io.multikey.catalog.search;

import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Rank;
import org.jspecify.annotations.Nullable;

/**
 * An item in a list.
 *
 * @param entry present if values were asked for
 * @param rank present in a ranking
 */
public record ListedItem(Item item, @Nullable Entry entry, @Nullable Rank rank) {}
