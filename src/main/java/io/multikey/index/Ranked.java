package io.multikey.index;

import io.multikey.model.Hit;
import io.multikey.model.Rank;

/** An item and its place in a ranking. */
public record Ranked(Hit hit, Rank rank) {}
