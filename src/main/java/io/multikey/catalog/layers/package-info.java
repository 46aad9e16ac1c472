/** Documents merged from the layers that fit a context, and the coverage of many contexts. */
@NullMarked
package io.multikey.catalog.layers;

import org.jspecify.annotations.NullMarked;
