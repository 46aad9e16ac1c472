/**
 * The web console. Pages are rendered here from the catalog; their scripts write through /v2, so
 * the console has no rule of its own. A record that a template reads must be public.
 */
@NullMarked
package io.multikey.ui;

import org.jspecify.annotations.NullMarked;
