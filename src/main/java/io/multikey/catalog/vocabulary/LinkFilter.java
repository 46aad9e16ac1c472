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
    ID(link -> Long.toString(link.id())),
    KIND(link -> link.statement().kind()),
    TAG(link -> link.statement().tag()),
    RELATION(link -> link.statement().relation()),
    RELATED(link -> link.statement().related()),
    FILTER(link -> link.statement().filter()),
    CONTEXT(link -> link.statement().context()),
    TYPE(link -> link.statement().type()),
    ENCODING(link -> link.statement().encoding()),
    DATA(link -> link.statement().data()),
    DATA_BASE64(link -> link.statement().data());

    @SuppressWarnings("ImmutableEnumChecker") // These functions have no state.
    private final Function<Declaration.Link, @Nullable Object> read;

    Field(Function<Declaration.Link, @Nullable Object> read) {

      this.read = read;
    }

    /** The value to compare with. For a tag field, empty text stands for its absence. */
    private Optional<Object> parse(String text, Settings settings) {
      return switch (this) {
        case ID -> Optional.of(text);
        case KIND -> Optional.of(Words.parse("kind", text, Statement.Kind.values()));
        case DATA -> Optional.of(Bytes.utf8(text));
        case DATA_BASE64 -> Optional.of(Bytes.fromBase64("dataBase64", text));
        default -> text.isEmpty() ? Optional.empty() : Optional.of(settings.fold(new Tag(text)));
      };
    }
  }

  Predicate<Declaration.Link> in(Settings settings) {
    Predicate<Declaration.Link> passes = link -> true;
    for (Field field : Field.values()) {
      List<String> anyOf = wanted.getOrDefault(field, List.of());
      List<String> noneOf = unwanted.getOrDefault(field, List.of());
      if (!anyOf.isEmpty()) {
        passes = passes.and(hasAny(field, anyOf, settings));
      }
      if (!noneOf.isEmpty()) {
        passes = passes.and(hasAny(field, noneOf, settings).negate());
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
