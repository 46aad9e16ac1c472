/**
 * What the SQL engines share: statements with bound parameters, and the tables that they all have.
 */
@NullMarked
package io.multikey.store.sql;

import org.jspecify.annotations.NullMarked;
