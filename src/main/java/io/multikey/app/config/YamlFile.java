package io.multikey.app.config;

import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.common.AbstractConfigSource;
import io.smallrye.config.common.utils.ConfigSourceUtil;
import io.smallrye.config.source.yaml.YamlConfigSource;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;

/**
 * The settings in a YAML file. It also has the names, without values, of the token settings that
 * YAML drops in silence: {@code secret: #text}, or all under a key that comes again.
 */
final class YamlFile extends AbstractConfigSource {
  private final Map<String, String> values = new HashMap<>();
  private final Set<String> names = new HashSet<>();

  private YamlFile(Path file, Map<String, String> settings, int ordinal) {
    super(file.toString(), ConfigSourceUtil.getOrdinalFromMap(settings, ordinal));
    // Spring reads "a.b: c" as two levels; Quarkus reads it as one name in quotes.
    settings.forEach(
        (name, value) ->
            values.put(name.startsWith("quarkus.") ? name : name.replace("\"", ""), value));
    names.addAll(values.keySet());
  }

  static YamlFile read(Path file, int ordinal) throws IOException {
    try (Reader text = new UnicodeReader(Files.newInputStream(file))) {
      YamlFile source =
          new YamlFile(file, new YamlConfigSource(file.toUri().toURL()).getProperties(), ordinal);
      new Yaml().composeAll(text).forEach(document -> source.noteTokens("", document));
      return source;
    } catch (MarkedYAMLException e) {
      // The parser's own message quotes the line, which may hold a secret.
      throw new ConfigurationException(
          file
              + " is not valid YAML"
              + (e.getProblemMark() == null ? "" : " at line " + (e.getProblemMark().getLine() + 1))
              + ". A value with punctuation needs quotes.");
    }
  }

  @Override
  public Set<String> getPropertyNames() {
    return names;
  }

  @Override
  public @Nullable String getValue(String name) {
    return values.get(name);
  }

  private void noteTokens(String name, Node node) {
    if (node instanceof MappingNode mapping && !mapping.getValue().isEmpty()) {
      for (NodeTuple entry : mapping.getValue()) {
        if (entry.getKeyNode() instanceof ScalarNode key && !key.getTag().equals(Tag.MERGE)) {
          // A key without a value inside a token is what is left of a secret with : or , in it.
          boolean remnant =
              TokenSettings.isInsideTokens(name)
                  && entry.getValueNode().getTag().equals(Tag.NULL)
                  && !key.getValue().matches("(?i)secret|read|write");
          String word = remnant ? "?" : key.getValue();
          noteTokens(name.isEmpty() ? word : name + "." + word, entry.getValueNode());
        }
      }
    } else if (TokenSettings.isInsideTokens(name)) {
      names.add(name);
      if (node instanceof ScalarNode scalar
          && scalar.getTag().equals(Tag.BOOL)
          && !scalar.getValue().matches("true|false")) {
        throw new ConfigurationException(
            TokenSettings.shown(name) + " in " + getName() + " needs quotes to be read as text.");
      }
    } else if (name.isEmpty()
        && !(node instanceof MappingNode)
        && node.toString().matches("(?is).*mkstorage.*tokens.*")) {
      throw new ConfigurationException(
          getName() + " has mkstorage.auth.tokens, but not as YAML's name: value.");
    }
  }
}
