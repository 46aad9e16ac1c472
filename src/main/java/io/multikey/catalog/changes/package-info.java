/** What a follower reads: one whole revision of a section, and then the feed of its changes. */
@NullMarked
package io.multikey.catalog.changes;

import org.jspecify.annotations.NullMarked;
