package io.multikey.app.security;

import io.multikey.http.Call;
import io.multikey.ui.Gate;
import jakarta.inject.Singleton;

/** Answers the console's questions from the configured tokens. */
@Singleton
final class TokenGate implements Gate {
  private final Tokens tokens;

  TokenGate(Tokens tokens) {
    this.tokens = tokens;
  }

  @Override
  public boolean needsToken() {
    return !tokens.isEmpty();
  }

  @Override
  public boolean accepts(String secret) {
    return tokens.holderOf(secret) != null;
  }

  @Override
  public Gate.Visitor visitor(Call call) {
    Tokens.Holder holder = SentToken.holder(tokens, call.http().request());
    return holder == null
        ? new Gate.Visitor(null, tokens.isEmpty())
        : new Gate.Visitor(holder.name(), holder.writer());
  }
}
