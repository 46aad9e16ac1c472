package io.multikey.catalog.items;

import io.multikey.catalog.view.Rules;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Takes tags off, under any of their names, and then adds others.
 *
 * @param dimensions names such as {@code genre}, for taking off every {@code genre=...}
 */
public record Retagging(TagList add, TagList remove, TagList dimensions) {
  public Retagging {
    for (Tag name : dimensions) {
      if (name.name().contains("=")) {
        throw Refusal.badRequest(
            "clearDimensions takes names without '=', such as 'genre', not "
                + Text.quote(name.name())
                + ". One tag goes in removeTags");
      }
    }
  }

  public TagList applyTo(Rules rules, TagList tags) {
    Set<Tag> gone = new HashSet<>();
    rules.settings().fold(remove).forEach(tag -> gone.addAll(rules.inference().synonyms(tag)));
    List<String> cleared =
        dimensions.stream().map(name -> rules.settings().fold(name.name() + "=")).toList();
    if (!cleared.isEmpty()) {
      tags.stream()
          .filter(
              tag ->
                  rules.inference().synonyms(tag).stream()
                      .map(Tag::dimension)
                      .filter(Objects::nonNull)
                      .anyMatch(cleared::contains))
          .forEach(gone::add);
    }
    return tags.minus(gone).plus(rules.settings().fold(add));
  }
}
