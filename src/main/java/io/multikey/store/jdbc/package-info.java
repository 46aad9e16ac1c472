/**
 * The engine for SQL databases that one process writes. It speaks portable SQL; what differs is in
 * a {@code Dialect}.
 */
@NullMarked
package io.multikey.store.jdbc;

import org.jspecify.annotations.NullMarked;
