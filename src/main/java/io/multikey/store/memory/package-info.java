/** The memmap engine: everything in RAM, and gone with the process. */
@NullMarked
package io.multikey.store.memory;

import org.jspecify.annotations.NullMarked;
