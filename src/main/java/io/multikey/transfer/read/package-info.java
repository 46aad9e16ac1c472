/**
 * Reads rows from files as people save them. A form is read like the clean file, or refused with
 * its cause.
 */
@NullMarked
package io.multikey.transfer.read;

import org.jspecify.annotations.NullMarked;
