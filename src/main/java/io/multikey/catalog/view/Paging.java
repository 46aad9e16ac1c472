package io.multikey.catalog.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Declaration;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Weights;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which page of a list is wanted. A cursor holds the sort key of the last entry seen, so entries
 * that come and go do not shift the rest. It also names its kind of list, and fits no other.
 */
public record Paging(int limit, @Nullable String cursor) {
  public Paging {
    if (limit < 1 || limit > Limits.PAGE) {
      throw new Refusal(
          ErrorCode.LIMIT_EXCEEDED, "limit must be from 1 to " + Limits.PAGE + ", not " + limit);
    }
  }

  /** The parts of the cursor's sort key. */
  public Optional<List<String>> after(String kind, int parts) {
    if (cursor == null) {
      return Optional.empty();
    }
    try {
      List<String> fields =
          List.of(new String(Base64.getUrlDecoder().decode(cursor), UTF_8).split("\n", -1));
      if (fields.size() != parts + 1 || !fields.get(0).equals(kind)) {
        throw foreign();
      }
      return Optional.of(fields.subList(1, fields.size()));
    } catch (IllegalArgumentException e) {
      throw foreign();
    }
  }

  public long afterId(String kind, long start) {
    return after(kind, 1).map(parts -> number(parts.get(0), Long.MAX_VALUE)).orElse(start);
  }

  public long number(String part, long max) {
    if (!part.matches("[0-9]{1,18}") || Long.parseLong(part) > max) {
      throw foreign();
    }
    return Long.parseLong(part);
  }

  /**
   * Cuts a page from what follows the cursor; one entry more than the limit shows that it goes on.
   */
  public <T> Page<T> page(
      long total, List<T> following, String kind, Function<T, List<?>> sortKey) {
    if (following.size() <= limit) {
      return new Page<>(total, following, null);
    }
    StringJoiner next = new StringJoiner("\n").add(kind);
    sortKey.apply(following.get(limit - 1)).forEach(part -> next.add(part.toString()));
    return new Page<>(
        total,
        following.subList(0, limit),
        Base64.getUrlEncoder().withoutPadding().encodeToString(next.toString().getBytes(UTF_8)));
  }

  /** This paging, with a lower limit if the entries would pass {@link Limits#LIST_WEIGHT}. */
  public <T> Paging within(List<T> following, ToLongFunction<T> weight) {
    int fitting = Weights.fitting(following, weight, Limits.LIST_WEIGHT);
    return fitting < Math.min(limit, following.size()) ? new Paging(fitting, cursor) : this;
  }

  /** A page of declarations, which must be in the order of their ids. */
  public <D extends Declaration> Page<D> pageOf(Collection<D> all, String kind) {
    long after = afterId(kind, 0);
    List<D> following = all.stream().filter(each -> each.id() > after).limit(limit + 1L).toList();
    return within(following, Weights::of)
        .page(all.size(), following, kind, each -> List.of(each.id()));
  }

  public Refusal foreign() {
    return Refusal.badRequest("The cursor is not one that this list gave, in this order");
  }
}
