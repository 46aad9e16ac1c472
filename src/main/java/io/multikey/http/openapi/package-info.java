/** What the OpenAPI document has beyond the resources' signatures. All of it runs at build time. */
@NullMarked
package io.multikey.http.openapi;

import org.jspecify.annotations.NullMarked;
