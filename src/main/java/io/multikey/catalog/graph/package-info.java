/** The links of one section, and what follows from them: aliases, implications and identifiers. */
@NullMarked
package io.multikey.catalog.graph;

import org.jspecify.annotations.NullMarked;
