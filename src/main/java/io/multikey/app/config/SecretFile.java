package io.multikey.app.config;

import io.multikey.model.Text;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.ConfigValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * A file that holds one secret, as Kubernetes and Docker mount them.
 *
 * @param setting that names it, for messages
 */
public record SecretFile(String setting, String path) {
  private static final int MAX_BYTES = 1 << 16;

  /**
   * The text without a byte-order mark and the line ends after it.
   *
   * @throws ConfigurationException if there is none. It does not show the path, where someone may
   *     have put the secret itself.
   */
  public String read() {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (IOException | InvalidPathException e) {
      throw fault(e instanceof java.nio.file.NoSuchFileException ? "is missing" : "cannot be read");
    }
    String text = bytes.length > MAX_BYTES ? null : Text.decode(bytes);
    if (text == null || text.contains("\0")) {
      throw fault("is not up to " + MAX_BYTES + " bytes of text in UTF-8");
    }
    String secret = text.replaceAll("^\uFEFF|[\r\n]++\\z", "");
    if (secret.isBlank()) {
      throw fault("is empty");
    }
    return secret;
  }

  /** Whether the file counts and not the secret itself, of which the stronger source decides. */
  static boolean outranks(ConfigValue file, ConfigValue secret) {
    if (Text.filled(file.getValue()) == null || Text.filled(secret.getValue()) == null) {
      return file.getValue() != null && Text.filled(secret.getValue()) == null;
    }
    if (file.getSourceOrdinal() == secret.getSourceOrdinal()) {
      throw new ConfigurationException(
          "Set only one of " + secret.getName() + " and " + file.getName() + ".");
    }
    return file.getSourceOrdinal() > secret.getSourceOrdinal();
  }

  private ConfigurationException fault(String cause) {
    return new ConfigurationException("The file of " + setting + " " + cause + ".");
  }
}
