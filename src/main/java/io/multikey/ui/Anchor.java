package io.multikey.ui;

/** A link on a page. */
public record Anchor(String text, String href) {}
