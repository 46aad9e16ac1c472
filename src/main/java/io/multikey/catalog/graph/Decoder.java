package io.multikey.catalog.graph;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Function;

/**
 * Reads metadata of one type. To add a type, add one of these to {@link Decoders#ALL}.
 *
 * @param read gives the value, and throws any runtime exception if the text is not of the type
 */
public record Decoder(String type, String description, Function<String, JsonNode> read) {}
