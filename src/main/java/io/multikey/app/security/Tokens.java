package io.multikey.app.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.app.config.TokenSettings;
import io.multikey.http.Access;
import io.multikey.model.Bytes;
import io.multikey.model.Digest;
import io.multikey.model.SectionName;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.SmallRyeConfig;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The configured tokens. Those whose secret is in a file follow that file. */
@Singleton
public final class Tokens {
  /** Who a secret belongs to; a {@code writer} has at least one glob to write. */
  public record Holder(String name, Access access, boolean writer) {}

  private record Token(Bytes digest, Holder holder) {}

  private static final Logger LOG = Logger.getLogger(Tokens.class);

  private volatile List<Token> tokens;

  /** For the one thread that reads the files again. */
  private List<TokenSettings.Token> settings;

  private Set<String> faults = Set.of();

  Tokens(Config config) {
    settings = TokenSettings.read(config.unwrap(SmallRyeConfig.class));
    tokens = hashed(settings);
  }

  /**
   * It asks the files, since Kubernetes swaps a link above them, which no watch on them reports.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
  void followFiles(@Observes StartupEvent event, ScheduledExecutorService executor) {
    if (settings.stream().anyMatch(token -> token.file() != null)) {
      executor.scheduleWithFixedDelay(this::reread, 1, 1, TimeUnit.SECONDS);
    }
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

  /**
   * A file that is being replaced may be missing or empty for a moment, so its token keeps its
   * secret meanwhile.
   */
  private void reread() {
    Set<String> found = new HashSet<>();
    List<TokenSettings.Token> next = new ArrayList<>();
    for (TokenSettings.Token token : settings) {
      try {
        next.add(token.reread());
      } catch (ConfigurationException e) {
        found.add(e.getMessage());
        next.add(token);
      }
    }
    try {
      if (!next.equals(settings)) {
        tokens = hashed(next);
        LOG.infof(
            "These tokens have new secrets: %s",
            next.stream().filter(token -> !settings.contains(token)).toList());
        settings = next;
      }
    } catch (ConfigurationException e) {
      found.add(e.getMessage());
    }
    found.stream()
        .filter(fault -> !faults.contains(fault))
        .forEach(fault -> LOG.warnf("%s The earlier secret still holds", fault));
    faults = found;
  }

  private List<Token> hashed(List<TokenSettings.Token> all) {
    Map<String, Token> bySecret = new LinkedHashMap<>();
    for (TokenSettings.Token token : all) {
      Predicate<SectionName> reads = matching(token.read());
      for (String secret : token.secrets()) {
        Bytes digest = new Bytes(digest(secret));
        // A stream or a long poll asks again before each answer, and so ends with its secret.
        Access access =
            new Access(
                token.name(),
                token.file() == null ? reads : reads.and(any -> isCurrent(digest)),
                matching(token.write()));
        Holder holder = new Holder(token.name(), access, !token.write().isEmpty());
        Token twin = bySecret.put(secret, new Token(digest, holder));
        if (twin != null) {
          throw new ConfigurationException(
              "The tokens "
                  + twin.holder().name()
                  + " and "
                  + token.name()
                  + " have the same secret.");
        }
      }
    }
    return List.copyOf(bySecret.values());
  }

  private boolean isCurrent(Bytes digest) {
    return tokens.stream().anyMatch(token -> token.digest().equals(digest));
  }

  private static Predicate<SectionName> matching(List<String> globs) {
    Pattern any =
        Pattern.compile(
            globs.stream()
                .map(glob -> glob.replace(".", "\\.").replace("*", ".*").replace('?', '.'))
                .collect(Collectors.joining("|")));
    return globs.contains("*") ? section -> true : section -> any.matcher(section.text()).matches();
  }

  private static byte[] digest(String secret) {
    return Digest.sha256().digest(secret.getBytes(UTF_8));
  }
}
