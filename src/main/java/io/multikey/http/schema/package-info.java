/**
 * The replies of the API, as records. Their components are the JSON fields and the OpenAPI schemas.
 */
@NullMarked
package io.multikey.http.schema;

import org.jspecify.annotations.NullMarked;
