package io.multikey.model;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Estimates of memory, in bytes, by which every page and group is bounded. A weight is never below
 * the size of the stored record.
 */
public final class Weights {
  /** A page ends once it has reached this weight. */
  public static final int PAGE = 4 << 20;

  private static final int OBJECTS = 480;
  private static final int PER_TAG = 72;
  private static final int PER_CHARACTER = 3;
  private static final int DECLARATION = 1000;

  private Weights() {}

  /** Without the value. */
  public static long of(Item item) {
    return of(
        item.key(),
        item.tags(),
        (long) item.details().length() + item.contentType().text().length());
  }

  /** Of the item behind a hit, without the value. */
  public static long of(Hit hit) {
    return of(hit.key(), hit.tags(), hit.textBytes());
  }

  public static long of(Note note) {
    return note.message() == null ? 0 : (long) PER_CHARACTER * note.message().length();
  }

  public static long of(Change change) {
    return change.match(
        put -> of(put.item()),
        delete -> of(delete.key(), TagList.EMPTY, 0),
        declare -> of(declare.declaration()),
        retract -> of(retract.declaration()),
        drop -> (long) OBJECTS);
  }

  public static long of(Declaration declaration) {
    return declaration.match(
        configuration -> DECLARATION + ofNames(configuration.settings().dimensions()),
        pin -> DECLARATION - OBJECTS + of(pin.key(), pin.address(), 0),
        link ->
            DECLARATION
                + ofTags(link.statement().tags())
                + requireNonNullElse(link.statement().data(), Bytes.EMPTY).size());
  }

  /** Of an item with this key, these tags and so many characters of other text. */
  public static long of(Key key, TagList tags, long characters) {
    return OBJECTS + PER_CHARACTER * (key.text().length() + characters) + ofTags(tags);
  }

  /** How many of the first entries stay within the weight: at least one, if there is any. */
  public static <T> int fitting(List<T> entries, ToLongFunction<T> weight, long limit) {
    long total = 0;
    for (int i = 0; i < entries.size(); i++) {
      total += weight.applyAsLong(entries.get(i));
      if (i > 0 && total > limit) {
        return i;
      }
    }
    return entries.size();
  }

  /** Hands over all the entries, a {@link #PAGE} at a time. */
  public static <T> void forEachPage(
      List<T> entries, ToLongFunction<T> weight, Consumer<List<T>> action) {
    int from = 0;
    while (from < entries.size()) {
      int to = from + fitting(entries.subList(from, entries.size()), weight, PAGE);
      action.accept(entries.subList(from, to));
      from = to;
    }
  }

  private static long ofNames(Dimensions dimensions) {
    return Stream.concat(dimensions.orders().keySet().stream(), dimensions.precedence().stream())
        .mapToLong(name -> PER_TAG + (long) PER_CHARACTER * name.length())
        .sum();
  }

  private static long ofTags(List<Tag> tags) {
    long weight = 0;
    for (int i = 0; i < tags.size(); i++) {
      weight += PER_TAG + (long) PER_CHARACTER * tags.get(i).name().length();
    }
    return weight;
  }
}
