package io.multikey.catalog;

import io.multikey.model.Tag;

/** A tag, how many items carry it, and its size in a {@link Cloud}. */
public record TagCount(Tag tag, long count, int weight) {}
