/**
 * What all routes share: the request as one call, replies, errors, request ids and upload limits.
 */
@NullMarked
package io.multikey.http;

import org.jspecify.annotations.NullMarked;
