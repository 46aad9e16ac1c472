package io.multikey.catalog.view;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list.
 *
 * @param total the length of the whole list
 * @param next the cursor for the following page; null on the last
 */
public record Page<T>(long total, List<T> entries, @Nullable String next) {
  public <R> Page<R> with(List<R> others) {
    return new Page<>(total, others, next);
  }

  /** The entries in another form. */
  public <R> List<R> each(Function<T, R> form) {
    return entries.stream().map(form).toList();
  }
}
