/**
 * Large values: writing and reading them in pieces, their leases, and sweeping those that nothing
 * needs.
 */
@NullMarked
package io.multikey.catalog.values;

import org.jspecify.annotations.NullMarked;
