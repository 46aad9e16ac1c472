package io.multikey.http;

/**
 * How the service is deployed.
 *
 * @param pathPrefix empty, or a slash and more
 * @param cors whether pages of other origins may call it
 */
public record HttpOptions(String pathPrefix, boolean cors, boolean traces) {}
