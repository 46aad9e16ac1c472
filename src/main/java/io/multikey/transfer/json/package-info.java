/** The JSON forms of items, links, pins and settings, which the API and the export format share. */
@NullMarked
package io.multikey.transfer.json;

import org.jspecify.annotations.NullMarked;
