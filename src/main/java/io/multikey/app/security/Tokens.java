package io.multikey.app.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.app.config.MultikeyConfig;
import io.multikey.http.Access;
import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.SectionName;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The configured tokens. Only hashes of their secrets are kept. */
@Singleton
public final class Tokens {
  /** Who a secret belongs to; a {@code writer} has at least one glob to write. */
  public record Holder(String name, Access access, boolean writer) {}

  private record Token(Bytes digest, Holder holder) {}

  private final List<Token> tokens = new ArrayList<>();

  Tokens(MultikeyConfig settings) {
    settings.tokens().forEach(this::add);
  }

  public boolean isEmpty() {
    return tokens.isEmpty();
  }

  /** Compares hashes, and with every token, so the time taken tells nothing about any secret. */
  public @Nullable Holder holderOf(String secret) {
    byte[] digest = digest(secret);
    Holder found = null;
    for (Token token : tokens) {
      if (MessageDigest.isEqual(digest, token.digest().array())) {
        found = token.holder();
      }
    }
    return found;
  }

  private void add(String name, MultikeyConfig.Token token) {
    // A secret from a file often ends in a line feed, which no header can carry.
    String secret = token.secret().orElse("").strip();
    if (secret.isEmpty()) {
      throw new ConfigurationException(
          "mkstorage.auth.tokens." + name + ".secret is missing or empty.");
    }
    Holder twin = holderOf(secret);
    if (twin != null) {
      throw new ConfigurationException(
          "The tokens " + twin.name() + " and " + name + " have the same secret.");
    }
    tokens.add(
        new Token(
            new Bytes(digest(secret)),
            new Holder(
                name,
                new Access(matching(token.read()), matching(token.write())),
                token.write().isPresent())));
  }

  private static Predicate<SectionName> matching(Optional<List<String>> globs) {
    Pattern any =
        Pattern.compile(
            globs.orElse(List.of()).stream()
                .map(glob -> glob.strip().replace(".", "\\.").replace("*", ".*").replace('?', '.'))
                .collect(Collectors.joining("|")));
    return section -> any.matcher(section.text()).matches();
  }

  private static byte[] digest(String secret) {
    return Digest.sha256().digest(secret.getBytes(UTF_8));
  }
}
