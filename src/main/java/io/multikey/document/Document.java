package io.multikey.document;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Entry;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Words;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value that has been read as settings. Immutable. */
public final class Document {
  public static final int MAX_BYTES = Limits.CHUNK;

  /** The text, the parser's objects, and the settings. */
  private static final int MEMORY_PER_BYTE = 40;

  private final List<List<Setting>> parts;
  private final long weight;

  Document(List<List<Setting>> parts, long weight) {
    this.parts = parts;
    this.weight = weight;
  }

  /**
   * Reads it as its content type says, or else as its content suggests. A refusal has the line and
   * the column.
   */
  public static Document read(Entry entry) {
    return read(entry.item().size(), entry.value(), entry.item().contentType());
  }

  public static Document read(Bytes value, ContentType type) {
    return read(value.size(), value, type);
  }

  /** Whether its author seems to mean this text as a document, whether or not it is one. */
  public static boolean isMeant(String text, ContentType type) {
    return Syntax.named(type.essence()) != null || Syntax.startsLikeOne(text);
  }

  private static Document read(long size, @Nullable Bytes value, ContentType type) {
    try {
      checkSize(size);
      String text = Decoding.text(requireNonNull(value), type);
      Syntax named = Syntax.named(type.essence());
      return read(text, named == null ? Syntax.guess(text) : List.of(named));
    } catch (Refusal e) {
      throw e.at("The value is no JSON, YAML, properties or .env document");
    }
  }

  /** The memory is asked for each further amount that this takes, and may refuse it. */
  public static byte[] write(JsonNode tree, Syntax syntax, LongConsumer memory) {
    BiConsumer<JsonNode, Output> writer =
        switch (syntax) {
          case JSON -> JsonText::write;
          case YAML -> YamlText::write;
          case PROPERTIES -> PropertiesText::write;
          case ENV -> EnvText::write;
        };
    Output out = new Output(memory);
    writer.accept(tree, out);
    return out.bytes();
  }

  public static long memoryToRead(long size) {
    return MEMORY_PER_BYTE * Math.min(size, MAX_BYTES);
  }

  /** An estimate of its memory. */
  public long weight() {
    return weight;
  }

  /**
   * Each of its documents that holds under these profiles and says anything, under Spring's flat
   * names.
   */
  public List<ObjectNode> flat(Set<String> profiles) {
    // Since Spring Boot 2.4, a client refuses to start if it is given the older key of activation.
    return under(profiles)
        .map(SpringNames::of)
        .map(source -> source.<ObjectNode>without(Activation.OLD_KEY))
        .filter(source -> !source.isEmpty())
        .toList();
  }

  List<List<Setting>> parts() {
    return parts;
  }

  /** What it says under these profiles, in order. */
  Stream<List<Setting>> under(Set<String> profiles) {
    return parts.stream().filter(part -> parts.size() == 1 || Activation.holds(part, profiles));
  }

  static void checkSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw Faults.at(1, 1, "it is over the limit of " + MAX_BYTES + " bytes");
    }
  }

  /** If it is in none of them, the fault is that in the first. */
  static Document read(String text, List<Syntax> syntaxes) {
    Syntax syntax = syntaxes.get(0);
    BiConsumer<String, Parts> reader =
        switch (syntax) {
          case JSON -> JsonText::read;
          case YAML -> YamlText::read;
          case PROPERTIES -> PropertiesText::read;
          case ENV -> EnvText::read;
        };
    try {
      Parts parts = new Parts();
      reader.accept(text, parts);
      return parts.document();
    } catch (Refusal fault) {
      try {
        if (syntaxes.size() > 1) {
          return read(text, syntaxes.subList(1, syntaxes.size()));
        }
      } catch (Refusal later) {
        fault.addSuppressed(later);
      }
      throw fault.at("Read as " + Words.of(syntax));
    }
  }
}
