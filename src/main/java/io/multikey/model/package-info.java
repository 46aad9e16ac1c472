/**
 * The words of the product: tags, items, queries, changes. Immutable, and valid once constructed.
 */
@NullMarked
package io.multikey.model;

import org.jspecify.annotations.NullMarked;
