/**
 * What every subject works with: a view of one revision, the draft of a write, the rules in force,
 * conditions and pages.
 */
@NullMarked
package io.multikey.catalog.view;

import org.jspecify.annotations.NullMarked;
