/**
 * Caches, write queues and threads, which make views and drafts from a store. It knows no rule, and
 * only the catalog uses it, through {@link io.multikey.catalog.machinery.Sections}.
 */
@NullMarked
package io.multikey.catalog.machinery;

import org.jspecify.annotations.NullMarked;
