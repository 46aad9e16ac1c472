/** Watches this process's claim on a database server, for engines that one process writes. */
@NullMarked
package io.multikey.store.claim;

import org.jspecify.annotations.NullMarked;
