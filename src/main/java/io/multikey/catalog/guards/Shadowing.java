package io.multikey.catalog.guards;

import io.multikey.model.Hit;

/**
 * Two items, where the second carries all the tags of the first. So no /v1 address gives the first.
 */
public record Shadowing(Hit shadowed, Hit by) {}
