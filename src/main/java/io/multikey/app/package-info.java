/** Puts the service together: settings, the choice of engine, health and metrics. */
@NullMarked
package io.multikey.app;

import org.jspecify.annotations.NullMarked;
