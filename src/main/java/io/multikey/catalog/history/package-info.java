/**
 * The journal of earlier states, and all that rests on it: the past, snapshots, rollback and
 * expiry.
 */
@NullMarked
package io.multikey.catalog.history;

import org.jspecify.annotations.NullMarked;
