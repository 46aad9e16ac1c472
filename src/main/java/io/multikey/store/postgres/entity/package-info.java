/**
 * The Panache entities, which are the one mapping of their tables, and what carries them through
 * COPY and plain JDBC.
 */
@NullMarked
package io.multikey.store.postgres.entity;

import org.jspecify.annotations.NullMarked;
