/**
 * Keeps sections and gives them back. A store knows no lookup rule; each sub-package is one engine.
 */
@NullMarked
package io.multikey.store;

import org.jspecify.annotations.NullMarked;
