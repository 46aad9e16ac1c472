package io.multikey.catalog.view;

import io.multikey.model.EntityTag;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Item;
import io.multikey.model.Refusal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What must be so for a write to go ahead.
 *
 * @param ifMatch entity tags of which the target must have one; {@code *} stands for any
 * @param ifNoneMatch entity tags that it must not have
 * @param ifRevision the revision that it must have, where 0 means that it must not exist
 */
public record Precondition(
    @Nullable List<String> ifMatch, List<String> ifNoneMatch, @Nullable Long ifRevision) {
  public static final Precondition NONE = new Precondition(null, List.of(), null);

  private static final String ANY = "*";

  public static Precondition revision(@Nullable Long revision) {
    return new Precondition(null, List.of(), revision);
  }

  /** Reads the lines of If-Match and If-None-Match. */
  public static Precondition ofHeaders(List<String> ifMatch, List<String> ifNoneMatch) {
    return new Precondition(
        ifMatch.isEmpty() ? null : entityTags(ifMatch), entityTags(ifNoneMatch), null);
  }

  /** For a read: whether the client has this representation. Refuses it if If-Match fails. */
  public boolean isKnown(String target, EntityTag current) {
    checkMatch(target, current);
    return excludes(current);
  }

  public void checkItem(@Nullable Item item) {
    check("The item", item == null ? null : EntityTag.of(item));
  }

  /** For writes that have no single item as their target. */
  public void checkSection(IndexView view) {
    check("The section", view.head().present() ? EntityTag.ofSection(view.head().version()) : null);
  }

  /** Whether If-Match has the entity tag of a section. */
  public boolean namesASection() {
    return ifMatch != null && ifMatch.stream().anyMatch(EntityTag::isOfSection);
  }

  /** Whether the client has yet to get this item's bytes. */
  public boolean lacks(Item item) {
    return ifNoneMatch.isEmpty() || !excludes(EntityTag.of(item));
  }

  /** Whether If-None-Match names this very representation, by weak comparison. */
  public boolean excludes(EntityTag tag) {
    return !ifNoneMatch.isEmpty() && excludes(tag.toString());
  }

  public boolean excludes(String tag) {
    return ifNoneMatch.contains(ANY)
        || ifNoneMatch.contains(tag)
        || ifNoneMatch.contains("W/" + tag);
  }

  /** Whether If-None-Match has this tag of a refusal, for which {@code *} does not stand. */
  public boolean knowsRefusal(String weakTag) {
    return ifNoneMatch.contains(weakTag) || ifNoneMatch.contains(weakTag.substring("W/".length()));
  }

  /** As {@link #isKnown(String, EntityTag)}, for a representation that has no revision. */
  public boolean isKnown(String target, String current) {
    if (ifMatch != null && !ifMatch.contains(ANY) && !ifMatch.contains(current)) {
      throw new Refusal(
          ErrorCode.PRECONDITION_FAILED,
          target + " has the ETag " + current + ", so If-Match does not hold");
    }
    return excludes(current);
  }

  /**
   * Checks all but If-None-Match, which on a read gives no error. Any representation's tag shows
   * that the client has seen the current state.
   */
  public void checkMatch(String target, @Nullable EntityTag current) {
    if (ifMatch != null && (current == null || !matches(ifMatch, current))) {
      throw failed("If-Match", target, current);
    }
    if (ifRevision != null && ifRevision != revisionOf(current)) {
      throw failed("ifRevision", target, current);
    }
  }

  public void checkNoneMatch(String target, @Nullable EntityTag current) {
    if (current != null
        && !ifNoneMatch.isEmpty()
        && current.inEveryForm().stream().anyMatch(this::excludes)) {
      throw failed("If-None-Match", target, current);
    }
  }

  private void check(String target, @Nullable EntityTag current) {
    checkMatch(target, current);
    checkNoneMatch(target, current);
  }

  private static List<String> entityTags(List<String> lines) {
    return lines.stream()
        .flatMap(line -> Stream.of(line.split(",")))
        .map(String::strip)
        // A shell easily eats the quotes.
        .map(tag -> tag.equals(ANY) || tag.endsWith("\"") ? tag : '"' + tag + '"')
        .toList();
  }

  private static boolean matches(List<String> tags, EntityTag current) {
    return tags.contains(ANY)
        || current.inEveryForm().stream().anyMatch(tag -> tags.contains(tag.toString()));
  }

  private static long revisionOf(@Nullable EntityTag current) {
    return current == null ? 0 : current.version().revision();
  }

  private static Refusal failed(String condition, String target, @Nullable EntityTag current) {
    String state =
        current == null
            ? " does not exist"
            : " is at revision " + revisionOf(current) + ", with ETag " + current;
    return new Refusal(
            ErrorCode.PRECONDITION_FAILED, target + state + ", so " + condition + " does not hold")
        .with(Fact.REVISION, revisionOf(current));
  }
}
