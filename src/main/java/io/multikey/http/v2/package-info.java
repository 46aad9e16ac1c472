/**
 * The full API. A resource parses the call, asks the catalog and renders the result. All have the
 * class path /v2: under nested class paths, Quarkus answers a wrong method with 404.
 */
@NullMarked
package io.multikey.http.v2;

import org.jspecify.annotations.NullMarked;
