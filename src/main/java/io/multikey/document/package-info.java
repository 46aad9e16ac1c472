/** Reads, merges and writes documents of settings: JSON, YAML, properties and .env. */
@NullMarked
package io.multikey.document;

import org.jspecify.annotations.NullMarked;
