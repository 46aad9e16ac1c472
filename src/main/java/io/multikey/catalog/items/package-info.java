/** Writes to items: by key, by exact address, by query, and by any subset of their tags. */
@NullMarked
package io.multikey.catalog.items;

import org.jspecify.annotations.NullMarked;
