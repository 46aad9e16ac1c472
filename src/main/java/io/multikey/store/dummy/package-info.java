/** The dummy engine, which keeps nothing. It shows what the HTTP layer alone costs. */
@NullMarked
package io.multikey.store.dummy;

import org.jspecify.annotations.NullMarked;
