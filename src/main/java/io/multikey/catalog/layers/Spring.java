package io.multikey.catalog.layers;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.document.Document;
import io.multikey.model.Hit;
import io.multikey.model.Key;
import io.multikey.model.TagList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * How the applications and profiles of Spring Cloud Config are tags, and layers its property
 * sources.
 */
public final class Spring {
  public static final List<String> PRECEDENCE = List.of("app", "profile");

  public static final String PROFILE = "profile=";
  private static final String APPLICATION = "app=";

  private Spring() {}

  public static TagList tags(List<String> applications, List<String> profiles) {
    return TagList.named(
        Stream.concat(
                applications.stream().map(APPLICATION::concat),
                profiles.stream().map(PROFILE::concat))
            .toList());
  }

  /**
   * Strongest first. Spring's client moves a source with {@code -PROFILE} or {@code ,PROFILE} in
   * its name above the others. So the weakest layer with a profile and all above it have that, and
   * no other has, whatever its key.
   */
  static ArrayNode sources(Stack stack, List<Document> documents, LongConsumer memory) {
    ArrayNode sources = JsonNodeFactory.instance.arrayNode();
    String profiles = "";
    for (int i = 0; i < documents.size(); i++) {
      Hit layer = stack.layers().get(i).hit();
      if (!stack.profiles().isEmpty()
          && layer.tags().names().stream().anyMatch(tag -> tag.startsWith(PROFILE))) {
        profiles =
            " (profiles-" + String.join(",", new TreeSet<>(List.copyOf(stack.profiles()))) + ")";
      }
      String name =
          profiles.isEmpty()
              ? masked(layer.key(), stack.profiles())
              : layer.key().text() + profiles;
      List<ObjectNode> flat = documents.get(i).flat(stack.profiles());
      for (int number = 0; number < flat.size(); number++) {
        memory.accept(
            flat.get(number)
                .propertyStream()
                .mapToLong(each -> 100 + 2L * each.getKey().length())
                .sum());
        sources
            .insertObject(0)
            .put("name", flat.size() == 1 ? name : name + " (document #" + number + ")")
            .set("source", flat.get(number));
      }
    }
    return sources;
  }

  private static String masked(Key key, Set<String> profiles) {
    String name = key.text();
    for (String profile : profiles) {
      name = name.replace("-" + profile, "%2D" + profile).replace("," + profile, "%2C" + profile);
    }
    return name;
  }
}
