package io.multikey.http;

import io.multikey.model.Bytes;
import io.multikey.model.ContentType;

/** As the body of a resource method, takes the bytes unparsed, whatever their type. */
public record RawValue(ContentType contentType, Bytes bytes) {}
