package io.multikey.ui;

import org.jspecify.annotations.Nullable;

/** The length of a list, and the links to its other pages. */
public record Pager(
    long total,
    long number,
    long pages,
    @Nullable String first,
    @Nullable String previous,
    @Nullable String next) {}
