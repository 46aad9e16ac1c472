package io.multikey.catalog;

/** Something that stands after an idempotent write, and whether that write made it. */
public record Stated<T>(T subject, boolean created) {}
