package io.multikey.http.v2;

/** What the parameter {@code include} adds to items. */
public enum Include {
  VALUE
}
