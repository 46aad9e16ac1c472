package io.multikey.http;

import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import java.util.concurrent.atomic.AtomicLong;

/** Bounds the memory for the bodies of all requests and responses in flight. */
public final class BodyBudget {
  /** Smaller bodies always pass, so that a few huge ones cannot stop all other work. */
  static final int SMALL = 1 << 18;

  private final long limit;
  private final AtomicLong taken = new AtomicLong();

  public BodyBudget(long limit) {
    this.limit = limit;
  }

  /**
   * Takes more for one body, or nothing if there is no room. A body that is alone always has room.
   *
   * @param held what that body has taken so far
   */
  boolean take(long more, long held) {
    long total = taken.addAndGet(more);
    if (total > limit && total > held + more && held + more > SMALL) {
      giveBack(more);
      return false;
    }
    return true;
  }

  void giveBack(long bytes) {
    taken.addAndGet(-bytes);
  }

  static Refusal exhausted() {
    return new Refusal(
        ErrorCode.OVERLOADED, "Too many large bodies are under way; try again shortly");
  }
}
