package io.multikey.app.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.app.config.TokenSettings;
import io.multikey.http.Access;
import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.SectionName;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.SmallRyeConfig;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;

/** The configured tokens. Only hashes of their secrets are kept. */
@Singleton
public final class Tokens {
  /** Who a secret belongs to; a {@code writer} has at least one glob to write. */
  public record Holder(String name, Access access, boolean writer) {}

  private record Token(Bytes digest, Holder holder) {}

  private final List<Token> tokens = new ArrayList<>();

  Tokens(Config config) {
    TokenSettings.read(config.unwrap(SmallRyeConfig.class)).forEach(this::add);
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

  private void add(TokenSettings.Token token) {
    Holder holder =
        new Holder(
            token.name(),
            new Access(token.name(), matching(token.read()), matching(token.write())),
            !token.write().isEmpty());
    for (String secret : token.secrets()) {
      Holder twin = holderOf(secret);
      if (twin != null) {
        throw new ConfigurationException(
            "The tokens " + twin.name() + " and " + token.name() + " have the same secret.");
      }
      tokens.add(new Token(new Bytes(digest(secret)), holder));
    }
  }

  private static Predicate<SectionName> matching(List<String> globs) {
    Pattern any =
        Pattern.compile(
            globs.stream()
                .map(glob -> glob.replace(".", "\\.").replace("*", ".*").replace('?', '.'))
                .collect(Collectors.joining("|")));
    return section -> any.matcher(section.text()).matches();
  }

  private static byte[] digest(String secret) {
    return Digest.sha256().digest(secret.getBytes(UTF_8));
  }
}
