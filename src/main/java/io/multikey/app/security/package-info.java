/** Tokens, and how Quarkus security checks them on every route. */
@NullMarked
package io.multikey.app.security;

import org.jspecify.annotations.NullMarked;
