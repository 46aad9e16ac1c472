package io.multikey.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A request that is not carried out, for a foreseen reason. It has no stack trace of its own. */
public final class Refusal extends RuntimeException {
  private final ErrorCode code;
  private final Map<Fact<?>, Object> facts;

  public Refusal(ErrorCode code, String detail) {
    this(code, detail, null, Map.of());
  }

  public Refusal(ErrorCode code, String detail, Throwable cause) {
    this(code, detail, cause, Map.of());
  }

  private Refusal(
      ErrorCode code, String detail, @Nullable Throwable cause, Map<Fact<?>, Object> facts) {
    super(detail, cause, false, false);
    this.code = code;
    this.facts = facts;
  }

  public static Refusal badRequest(String detail) {
    return new Refusal(ErrorCode.BAD_REQUEST, detail);
  }

  /** The failure itself, without the wrapper that a future may have put around it. */
  public static Throwable unwrapped(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  public <T> Refusal with(Fact<T> name, T fact) {
    Map<Fact<?>, Object> more = new LinkedHashMap<>(facts);
    more.put(name, fact);
    return new Refusal(code, detail(), getCause(), Collections.unmodifiableMap(more));
  }

  /** The same cause and facts under another code. */
  public Refusal as(ErrorCode other) {
    return new Refusal(other, detail(), getCause(), facts);
  }

  /** Says where in a larger request the cause lies. */
  public Refusal at(String place) {
    return new Refusal(code, place + ": " + detail(), getCause(), facts);
  }

  public ErrorCode code() {
    return code;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }

  @SuppressWarnings("unchecked") // A fact is only ever added with its own type.
  public <T> Optional<T> fact(Fact<T> name) {
    return Optional.ofNullable((T) facts.get(name));
  }
}
