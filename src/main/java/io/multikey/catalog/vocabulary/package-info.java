/**
 * Writes to tags and links, and what is known about a tag. The links in force are in {@code graph}.
 */
@NullMarked
package io.multikey.catalog.vocabulary;

import org.jspecify.annotations.NullMarked;
