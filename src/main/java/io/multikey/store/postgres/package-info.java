/**
 * The PostgreSQL engine, which any number of replicas may share. It has an index of its own, in
 * SQL.
 */
@NullMarked
package io.multikey.store.postgres;

import org.jspecify.annotations.NullMarked;
