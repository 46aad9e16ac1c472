package io.multikey.catalog.vocabulary;

import io.multikey.model.Bytes;
import io.multikey.model.Declaration;
import io.multikey.model.Settings;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which links to list. For each field, a link must have one of the wanted values and no unwanted
 * one.
 */
public record LinkFilter(Map<Field, List<String>> wanted, Map<Field, List<String>> unwanted) {
  /** What a link can be filtered by. */
  public enum Field {
    ID("id", link -> Long.toString(link.id())),
    KIND("kind", link -> link.statement().kind()),
    TAG("tag", link -> link.statement().tag()),
    RELATION("relation", link -> link.statement().relation()),
    RELATED("related", link -> link.statement().related()),
    FILTER("filter", link -> link.statement().filter()),
    CONTEXT("context", link -> link.statement().context()),
    TYPE("type", link -> link.statement().type()),
    ENCODING("encoding", link -> link.statement().encoding()),
    DATA("data", link -> link.statement().data()),
    DATA_BASE64("dataBase64", link -> link.statement().data());

    private final String parameter;

    @SuppressWarnings("ImmutableEnumChecker") // These functions have no state.
    private final Function<Declaration.Link, @Nullable Object> read;

    Field(String parameter, Function<Declaration.Link, @Nullable Object> read) {
      this.parameter = parameter;
      this.read = read;
    }

    public String parameter() {
      return parameter;
    }

    /** The value to compare with. For a tag field, empty text stands for its absence. */
    private Optional<Object> parse(String text, Settings settings) {
      return switch (this) {
        case ID -> Optional.of(text);
        case KIND -> Optional.of(Words.parse("kind", text, Statement.Kind.values()));
        case DATA -> Optional.of(Bytes.utf8(text));
        case DATA_BASE64 -> Optional.of(Bytes.fromBase64(parameter, text));
        default -> text.isEmpty() ? Optional.empty() : Optional.of(settings.fold(new Tag(text)));
      };
    }
  }

  Predicate<Declaration.Link> in(Settings settings) {
    Predicate<Declaration.Link> passes = link -> true;
    for (Field field : Field.values()) {
      if (wanted.containsKey(field)) {
        passes = passes.and(hasAny(field, wanted.get(field), settings));
      }
      if (unwanted.containsKey(field)) {
        passes = passes.and(hasAny(field, unwanted.get(field), settings).negate());
      }
    }
    return passes;
  }

  private static Predicate<Declaration.Link> hasAny(
      Field field, List<String> texts, Settings settings) {
    Set<Optional<Object>> values =
        texts.stream().map(text -> field.parse(text, settings)).collect(Collectors.toSet());
    return link -> values.contains(Optional.ofNullable(field.read.apply(link)));
  }
}
