/** Import and export: merging rows into a section, and writing and restoring the export format. */
@NullMarked
package io.multikey.transfer;

import org.jspecify.annotations.NullMarked;
