/**
 * The routes of /v2 that take and give records. A method's signature is its part of the OpenAPI
 * document, and its name the operation's id.
 */
@NullMarked
package io.multikey.http.v2;

import org.jspecify.annotations.NullMarked;
