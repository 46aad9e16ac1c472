package io.multikey.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * Names one representation of one state of an item or a section. The first release's tags had only
 * the version, which all items of a revision share, and so equal none of these.
 *
 * @param subject the item's id, or {@code s} for the section
 */
public record EntityTag(Version version, String subject, Form form) {
  /** The representations of an item. */
  public enum Form {
    /** The bytes. Its tag is the one in an item's field {@code etag}. */
    PLAIN(""),
    JSON("-j"),
    JSON_WITH_VALUE("-jv"),
    /** An item of the first format gains its field {@code sha256} without a revision. */
    JSON_UNHASHED("-ju"),
    JSON_WITH_VALUE_UNHASHED("-jvu");

    private final String suffix;

    Form(String suffix) {
      this.suffix = suffix;
    }
  }

  public static EntityTag of(Item item) {
    return of(item, Form.PLAIN);
  }

  public static EntityTag of(Item item, Form form) {
    Form shown =
        form == Form.PLAIN || item.value().sha256() != null
            ? form
            : form == Form.JSON ? Form.JSON_UNHASHED : Form.JSON_WITH_VALUE_UNHASHED;
    return new EntityTag(item.version(), Long.toString(item.id()), shown);
  }

  public static EntityTag ofSection(Version version) {
    return new EntityTag(version, "s", Form.PLAIN);
  }

  /**
   * The tag of a 404 or a 409. It is weak, since each has the id of its request.
   *
   * @param cause tells apart those that are not the same answer
   */
  public static String ofRefusal(ErrorCode code, String cause) {
    return "W/\""
        + code.code()
        + "-"
        + Long.toHexString(Digest.of(cause).getMostSignificantBits())
        + "\"";
  }

  public static boolean isOfSection(String tag) {
    return tag.endsWith("-s\"");
  }

  /** The tags of all representations of this state. */
  public List<EntityTag> inEveryForm() {
    return Stream.of(Form.values()).map(other -> new EntityTag(version, subject, other)).toList();
  }

  /** The strong tag, quotes included. */
  @Override
  public String toString() {
    return "\""
        + version.revision()
        + "-"
        + Long.toHexString(version.stamp())
        + "-"
        + subject
        + form.suffix
        + "\"";
  }
}
