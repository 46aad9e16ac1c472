package io.multikey.model;

import java.time.Instant;

/**
 * Everything about a stored item but its value.
 *
 * @param id internal; rises with every new item of a section, so it orders items by age
 * @param size of the value, in bytes
 * @param version of the last write to this item
 */
public record Item(
    long id,
    Key key,
    TagList tags,
    Details details,
    ContentType contentType,
    int size,
    Version version,
    Instant createdAt,
    Instant updatedAt) {}
