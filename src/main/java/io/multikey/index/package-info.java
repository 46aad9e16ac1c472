/** Answers "which items?". Holds the interface and its implementation on bitmaps in memory. */
@NullMarked
package io.multikey.index;

import org.jspecify.annotations.NullMarked;
