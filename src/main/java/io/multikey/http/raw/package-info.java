/**
 * The routes that write to Vert.x themselves, and the only ones that may: stored bytes, whole files
 * and event streams. JAX-RS would parse a stored content type and hold a whole body in memory, and
 * /v1 has to take any path and query that multikey-storage takes, at the least cost.
 */
@NullMarked
package io.multikey.http.raw;

import org.jspecify.annotations.NullMarked;
