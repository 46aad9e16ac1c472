package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.RealData;
import io.multikey.testing.Service;
import io.multikey.testing.Together;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The main job on real data, one request at a time. It is slow, so not every engine runs it. */
public interface CookingSurvivesAKill extends Contract {
  Service service();

  @Test
  default void everyQuestionStoredThroughV1IsFoundByItsIdAfterAKill() {
    Map<String, List<String>> questions = RealData.cooking();
    Client v1 = section().v1();
    Queue<String> toStore = new ConcurrentLinkedQueue<>(questions.keySet());
    drain(
        toStore,
        id -> v1.post(String.join(",", questions.get(id)) + ",q" + id, "question " + id).is(200));

    service().kill();
    service().start();

    drain(
        new ConcurrentLinkedQueue<>(questions.keySet()),
        id -> assertThat(v1.get("q" + id).value()).isEqualTo("question " + id));
    assertThat(questions).hasSize(15_404);
  }

  private static void drain(Queue<String> ids, Consumer<String> action) {
    Together.run(
        32,
        client -> {
          for (String id = ids.poll(); id != null; id = ids.poll()) {
            action.accept(id);
          }
          return client;
        });
  }
}
