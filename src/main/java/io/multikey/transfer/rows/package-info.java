/**
 * What the columns of a file mean, whatever its syntax, and how items are made of them. {@link
 * io.multikey.transfer.rows.KnownPrograms} has what is known of each program.
 */
@NullMarked
package io.multikey.transfer.rows;

import org.jspecify.annotations.NullMarked;
