package io.multikey.catalog.vocabulary;

import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.graph.Inference;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Tag;
import java.util.List;
import java.util.Set;

/**
 * What is known about one tag.
 *
 * @param canonical the name under which lists show it
 * @param aliases its other names
 * @param implies all that follows from it, however indirectly
 */
public record TagProfile(
    Tag tag,
    Tag canonical,
    long count,
    List<Identifier> identifiers,
    List<Tag> aliases,
    List<Tag> implies) {
  public static TagProfile of(IndexView view, Tag typed) {
    Rules rules = view.rules();
    Tag tag = rules.settings().fold(typed);
    Inference inference = rules.inference();
    Set<Tag> synonyms = inference.synonyms(tag);
    return new TagProfile(
        tag,
        inference.canonical(tag),
        view.index().count(rules.carrying(List.of(tag))),
        rules.graph().identifiers(tag),
        synonyms.stream().filter(name -> !name.equals(tag)).sorted().toList(),
        inference.implied(tag));
  }

  /** As {@link #of}, and refused if no item carries the tag and no link names it. */
  public static TagProfile ofKnown(IndexView view, Tag typed) {
    TagProfile profile = of(view, typed);
    if (!profile.isKnown(view)) {
      throw TagWrites.unknown(profile.tag());
    }
    return profile;
  }

  boolean isKnown(IndexView view) {
    return count > 0 || !view.rules().graph().naming(tag).isEmpty();
  }
}
