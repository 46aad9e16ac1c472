package io.multikey.catalog.items;

import io.multikey.model.Item;

/** The item that a write made, changed or deleted. */
public record Written(Item item, boolean created) {}
