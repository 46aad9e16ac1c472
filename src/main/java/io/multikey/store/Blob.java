package io.multikey.store;

import io.multikey.model.SectionName;

/**
 * Names the bytes of one large value. They never change, and an id is never used again.
 *
 * @param section see {@link SectionName#id}
 */
public record Blob(long section, long id) {}
