/** Where settings come from, which there are, and what they mean for Quarkus's own. */
@NullMarked
package io.multikey.app.config;

import org.jspecify.annotations.NullMarked;
