/**
 * The engine for ClickHouse: one append-only table of versioned rows, which one process writes over
 * HTTP. {@code ClickHouseStore} explains the design.
 */
@NullMarked
package io.multikey.store.clickhouse;

import org.jspecify.annotations.NullMarked;
