/** The JSON that the API and the export share, as records, and how JSON is read into records. */
@NullMarked
package io.multikey.transfer.json;

import org.jspecify.annotations.NullMarked;
