package io.multikey.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.emitter.Emitter;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.DocumentEndEvent;
import org.yaml.snakeyaml.events.DocumentStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.ImplicitTuple;
import org.yaml.snakeyaml.events.MappingEndEvent;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.events.SequenceEndEvent;
import org.yaml.snakeyaml.events.SequenceStartEvent;
import org.yaml.snakeyaml.events.StreamEndEvent;
import org.yaml.snakeyaml.events.StreamStartEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Reads and writes YAML through SnakeYAML's events. Nothing is constructed, so a tag makes no
 * object, and a plain scalar is a number only if JSON would write it just so.
 */
final class YamlText {
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?");

  /** What no version of YAML takes for anything but text. */
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:y|n|yes|no|on|off|true|false|null)$)[A-Za-z][A-Za-z0-9_./-]*");

  /**
   * Maven's {@code @project.version@} is no YAML, but is in many a project's file. It passes the
   * parser in disguise.
   */
  private static final Pattern PLACEHOLDER = Pattern.compile("(?<=[-:,\\[] )@(?=[\\w.-]+@)");

  private static final String DISGUISE = "\uE040";

  /** A node, and how large it is with its aliases spelt out. */
  private record Sized(JsonNode node, long nodes, long characters, int depth) {}

  private final Parser parser;
  private final boolean disguised;
  private final Map<String, Sized> anchors = new HashMap<>();
  private long nodes;
  private long characters;
  private int deepest;

  private YamlText(String text) {
    disguised = !text.contains(DISGUISE);
    parser =
        new ParserImpl(
            new StreamReader(disguised ? PLACEHOLDER.matcher(text).replaceAll(DISGUISE) : text),
            new LoaderOptions());
  }

  static void read(String text, Parts parts) {
    try {
      new YamlText(text).documents(parts);
    } catch (MarkedYAMLException e) {
      throw fault(e.getProblemMark(), e.getProblem());
    } catch (ReaderException e) {
      throw Faults.at(
          text, Math.max(0, text.indexOf(e.getCodePoint())), "YAML does not allow this character");
    } catch (YAMLException | IllegalArgumentException e) {
      throw Faults.at(1, 1, String.valueOf(e.getMessage()));
    }
  }

  static void write(JsonNode root, Output out) {
    DumperOptions options = new DumperOptions();
    options.setSplitLines(false);
    Emitter emitter = new Emitter(out, options);
    try {
      emitter.emit(new StreamStartEvent(null, null));
      emitter.emit(new DocumentStartEvent(null, null, false, null, null));
      emit(root, emitter);
      emitter.emit(new DocumentEndEvent(null, null, false));
      emitter.emit(new StreamEndEvent(null, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void documents(Parts parts) {
    for (Event event = parser.getEvent();
        !(event instanceof StreamEndEvent);
        event = parser.getEvent()) {
      if (event instanceof DocumentStartEvent) {
        anchors.clear();
        Mark start = parser.peekEvent().getStartMark();
        JsonNode root = node(0);
        if (root.isObject()) {
          parts.addTree(root, start.getLine() + 1);
        } else if (!root.isNull() && !Trees.isBlank(root)) {
          throw fault(start, Faults.noObject());
        }
      }
    }
  }

  private JsonNode node(int depth) {
    NodeEvent event = (NodeEvent) parser.getEvent();
    if (event instanceof AliasEvent) {
      Sized named = anchors.get(event.getAnchor());
      if (named == null) {
        throw fault(
            event.getStartMark(),
            "no anchor " + Text.quote(event.getAnchor()) + " has ended before this alias");
      }
      count(event, named.nodes(), named.characters(), depth + named.depth());
      return named.node();
    }
    long nodesBefore = nodes;
    long charactersBefore = characters;
    int deepestBefore = deepest;
    deepest = depth;
    count(event, 1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, depth);
    JsonNode node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar)
            : event instanceof MappingStartEvent ? mapping(depth) : sequence(depth);
    if (event.getAnchor() != null) {
      anchors.put(
          event.getAnchor(),
          new Sized(node, nodes - nodesBefore, characters - charactersBefore, deepest - depth));
    }
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private void count(Event event, long moreNodes, long moreCharacters, int depth) {
    nodes += moreNodes;
    characters += moreCharacters;
    deepest = Math.max(deepest, depth);
    if (depth > Faults.MAX_DEPTH) {
      throw fault(event.getStartMark(), Faults.tooDeep());
    }
    if (nodes > 2L * Faults.MAX_NODES || characters > Faults.MAX_CHARACTERS) {
      throw fault(
          event.getStartMark(),
          "with its aliases spelt out it has more than "
              + Faults.MAX_NODES
              + " values or "
              + Faults.MAX_CHARACTERS
              + " characters");
    }
  }

  /** A key of the mapping itself wins over a merged one, and an earlier merge over a later. */
  private JsonNode mapping(int depth) {
    ObjectNode object = Trees.object();
    List<JsonNode> merged = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Event start = parser.peekEvent();
      JsonNode key = node(depth + 1);
      if (key.isContainerNode()) {
        throw fault(
            start.getStartMark(),
            "a key must be text; put it, or a value that starts with {{, in quotes");
      }
      String name = start instanceof ScalarEvent scalar ? text(scalar) : Trees.text(key);
      JsonNode value = node(depth + 1);
      if (name.equals("<<") && start instanceof ScalarEvent scalar && scalar.isPlain()) {
        (value.isArray() ? value.valueStream() : Stream.of(value)).forEach(merged::add);
        if (!merged.stream().allMatch(JsonNode::isObject)) {
          throw fault(start.getStartMark(), "'<<' merges mappings only");
        }
      } else if (object.replace(name, value) != null) {
        throw fault(start.getStartMark(), Faults.twice(name));
      }
    }
    parser.getEvent();
    merged.forEach(other -> other.forEachEntry(object::putIfAbsent));
    return object;
  }

  private JsonNode sequence(int depth) {
    ArrayNode array = Trees.array();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      array.add(node(depth + 1));
    }
    parser.getEvent();
    return array;
  }

  private JsonNode scalar(ScalarEvent event) {
    String text = text(event);
    String tag = event.getTag();
    if (tag != null && tag.startsWith("!") && text.isEmpty() && event.isPlain()) {
      // As in Spring's "on-profile: !prod".
      return TextNode.valueOf(tag);
    }
    if (!event.isPlain() || "tag:yaml.org,2002:str".equals(tag)) {
      return TextNode.valueOf(text);
    }
    return switch (text) {
      case "" -> Trees.BLANK;
      case "~", "null", "Null", "NULL" -> NullNode.getInstance();
      case "true", "false" -> BooleanNode.valueOf(text.equals("true"));
      default -> NUMBER.matcher(text).matches() ? Trees.number(text) : TextNode.valueOf(text);
    };
  }

  private String text(ScalarEvent event) {
    return disguised ? event.getValue().replace(DISGUISE, "@") : event.getValue();
  }

  private static void emit(JsonNode node, Emitter out) throws IOException {
    if (node.isObject()) {
      out.emit(new MappingStartEvent(null, null, true, null, null, DumperOptions.FlowStyle.BLOCK));
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        emit(TextNode.valueOf(field.getKey()), out);
        emit(field.getValue(), out);
      }
      out.emit(new MappingEndEvent(null, null));
    } else if (node.isArray()) {
      out.emit(new SequenceStartEvent(null, null, true, null, null, DumperOptions.FlowStyle.BLOCK));
      for (JsonNode element : node) {
        emit(element, out);
      }
      out.emit(new SequenceEndEvent(null, null));
    } else {
      String text = node.isNull() ? "null" : Trees.text(node);
      boolean plain = !node.isTextual() || PLAIN.matcher(text).matches();
      out.emit(
          new ScalarEvent(
              null,
              null,
              new ImplicitTuple(true, true),
              text,
              null,
              null,
              plain ? DumperOptions.ScalarStyle.PLAIN : DumperOptions.ScalarStyle.DOUBLE_QUOTED));
    }
  }

  private static Refusal fault(@Nullable Mark at, String cause) {
    return Faults.at(at == null ? 1 : at.getLine() + 1, at == null ? 1 : at.getColumn() + 1, cause);
  }
}
