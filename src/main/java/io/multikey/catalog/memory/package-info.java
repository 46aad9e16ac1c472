/** The one budget of memory that everything counts against. */
@NullMarked
package io.multikey.catalog.memory;

import org.jspecify.annotations.NullMarked;
