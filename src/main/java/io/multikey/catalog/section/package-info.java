/**
 * Gives the rules above it a consistent view of a section, and a draft to write to. Holds the
 * caches and the write queues.
 */
@NullMarked
package io.multikey.catalog.section;

import org.jspecify.annotations.NullMarked;
