package io.multikey.catalog.search;

import io.multikey.model.Tag;

/** A tag, how many items carry it, and its size in a {@link Cloud}. */
public record TagCount(Tag tag, long count, int weight) {}
