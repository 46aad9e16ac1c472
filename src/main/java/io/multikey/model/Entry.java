package io.multikey.model;

/** An item together with its value. */
public record Entry(Item item, Bytes value) {}
