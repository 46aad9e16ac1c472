package io.multikey.catalog;

import io.multikey.model.Hit;

/**
 * Two items, where the second carries all the tags of the first. So no /v1 address gives the first.
 */
public record Clash(Hit shadowed, Hit by) {}
