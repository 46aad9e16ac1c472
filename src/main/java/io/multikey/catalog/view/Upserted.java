package io.multikey.catalog.view;

/** Something that stands after an idempotent write, and whether that write made it. */
public record Upserted<T>(T subject, boolean created) {}
