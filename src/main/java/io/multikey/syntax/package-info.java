/**
 * Parsers and printers for addresses, free-text tags and search queries. What is printed parses
 * back the same.
 */
@NullMarked
package io.multikey.syntax;

import org.jspecify.annotations.NullMarked;
