/** Writes to a section as a whole: its settings, and dropping it. */
@NullMarked
package io.multikey.catalog.sections;

import org.jspecify.annotations.NullMarked;
