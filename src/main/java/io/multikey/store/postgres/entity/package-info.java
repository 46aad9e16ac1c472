/**
 * The Panache entities of the PostgreSQL engine. Statements that handle rows in bulk bypass them.
 */
@NullMarked
package io.multikey.store.postgres.entity;

import org.jspecify.annotations.NullMarked;
