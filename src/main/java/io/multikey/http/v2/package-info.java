/** The full API. A resource parses the call, asks the catalog and renders the result. */
@NullMarked
package io.multikey.http.v2;

import org.jspecify.annotations.NullMarked;
