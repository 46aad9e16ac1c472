package io.multikey.catalog.view;

import io.multikey.model.Entry;
import io.multikey.model.Head;
import org.jspecify.annotations.Nullable;

/**
 * What a lookup came to.
 *
 * @param head of the section
 * @param entry present if the resolution found an item; with its value if that is small and was
 *     wanted
 */
public record Located(Head head, Resolution resolution, @Nullable Entry entry) {}
