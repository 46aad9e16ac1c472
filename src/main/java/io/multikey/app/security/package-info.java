/** Tokens, and the filter that checks them on every route. */
@NullMarked
package io.multikey.app.security;

import org.jspecify.annotations.NullMarked;
