/**
 * Takes a file apart: its archive, its encoding and its syntax. What comes out are cells under
 * names, for {@link io.multikey.transfer.rows.Table}.
 */
@NullMarked
package io.multikey.transfer.read;

import org.jspecify.annotations.NullMarked;
