/** The API of multikey-storage, for its clients to use unchanged. */
@NullMarked
package io.multikey.http.v1;

import org.jspecify.annotations.NullMarked;
