/** Lookups: what an address leads to under each kind of match, and why it fails if it does. */
@NullMarked
package io.multikey.catalog.addresses;

import org.jspecify.annotations.NullMarked;
