package io.multikey.catalog;

import io.multikey.catalog.guards.Forecast;
import io.multikey.model.Version;
import org.jspecify.annotations.Nullable;

/**
 * What a write came to.
 *
 * @param version of the section afterwards
 * @param forecast present for a dry run, which changed nothing
 */
public record Outcome<T>(T result, Version version, @Nullable Forecast forecast) {}
