package io.multikey.transfer.rows;

/** What a column becomes. */
public enum Role {
  KEY("key"),
  /** Is added to the key, after an at-sign. */
  KEY_SUFFIX("key"),
  /** Stands in for the key, and for the value. */
  URL("url"),
  TAGS("tags"),
  DIMENSION("dimension"),
  /** One tag, if the cell says yes. */
  FLAG("tags"),
  VALUE("value"),
  VALUE_BASE64("valueBase64"),
  /** One field of the JSON object that is the value. */
  PART_OF_VALUE("value"),
  NAME("name"),
  DESCRIPTION("description"),
  /** A further paragraph of the description. */
  NOTE("description"),
  TYPE("type"),
  CONTENT_TYPE("contentType"),
  CONTENT_ENCODING("contentEncoding"),
  SHA256("sha256"),
  CREATED_AT("createdAt"),
  UPDATED_AT("updatedAt"),
  EXPIRES_AT("expiresAt"),
  IGNORE("ignore");

  private final String word;

  Role(String word) {
    this.word = word;
  }

  /** As the parameter {@code columns} and the reply have it. */
  String word() {
    return word;
  }

  /** Whether an item can take this from several columns at once. */
  boolean addsUp() {
    return this == TAGS
        || this == DIMENSION
        || this == FLAG
        || this == NOTE
        || this == PART_OF_VALUE
        || this == IGNORE;
  }
}
