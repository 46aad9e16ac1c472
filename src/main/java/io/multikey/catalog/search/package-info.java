/** Lists of items and of tags: searches, rankings, counts and clouds. */
@NullMarked
package io.multikey.catalog.search;

import org.jspecify.annotations.NullMarked;
