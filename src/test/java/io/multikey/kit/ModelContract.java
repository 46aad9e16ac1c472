package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Client;
import io.multikey.testing.Seeds;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random histories, against a model. Engines that all agree with it agree with each other. */
public interface ModelContract extends Contract {
  @Test
  default void randomWritesAndReadsAgreeWithANaiveModel() {
    Seeds.each(
        4,
        random -> {
          TestSection section = section();
          Dice dice = new Dice(random);
          NaiveSection model = new NaiveSection();
          Validators validators = new Validators(section, dice);
          for (int step = 0; step < 90; step++) {
            model = new RandomWrites(section, dice, model).run();
            new RandomReads(section, dice, model).run();
            validators.check(model);
          }
          assertThat(validators.notModified()).isPositive();
          assertThat(model.things).isNotEmpty();
          JsonNode sizes = section.v2().get("").ok();
          assertThat(sizes.get("items").asInt()).isEqualTo(model.things.size());
          assertThat(sizes.get("bytes").asInt())
              .isEqualTo(
                  model.things.values().stream().mapToInt(thing -> thing.value().length()).sum());
          assertThat(sizes.get("tags").asLong())
              .isEqualTo(
                  model.things.values().stream()
                      .flatMap(thing -> thing.tags().stream())
                      .distinct()
                      .count());
        });
  }

  @Test
  default void addingARuleAndRemovingItLeavesEveryAnswerAsItWas() {
    Seeds.each(
        3,
        random -> {
          TestSection section = section();
          Dice dice = new Dice(random);
          IntStream.range(0, 15)
              .forEach(i -> section.with("k" + i, dice.tags(1, 3).toArray(String[]::new)));
          List<String> pair = dice.tags(2, 2);
          List<String> paths =
              List.of(
                  "/tags",
                  "/conflicts",
                  "/links",
                  "/matches/" + Client.address(pair),
                  "/items?q=" + Client.address(pair.subList(1, 2)),
                  "/items/k0/addresses");
          Supplier<List<String>> answers =
              () -> paths.stream().map(path -> section.v2().get(path).value()).toList();
          List<String> before = answers.get();
          JsonNode link =
              section
                  .link(pair.get(0), dice.pick(List.of("implies", "alias-of")), pair.get(1))
                  .ok();
          assertThat(answers.get()).isNotEqualTo(before);
          section.v2().delete("/links/" + link.get("id")).is(204);
          assertThat(answers.get()).isEqualTo(before);
        });
  }
}
