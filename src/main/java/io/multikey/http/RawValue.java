package io.multikey.http;

import io.multikey.model.ContentType;
import io.multikey.model.Value;

/** As the body of a resource method, takes the bytes unparsed, whatever their type. */
public record RawValue(ContentType contentType, Value value) {}
