/** What a write may not break, which is the guard and the pins, and the forecast of a dry run. */
@NullMarked
package io.multikey.catalog.guards;

import org.jspecify.annotations.NullMarked;
