/** Every rule of the product, written once for all engines. {@code Catalog} is the way in. */
@NullMarked
package io.multikey.catalog;

import org.jspecify.annotations.NullMarked;
