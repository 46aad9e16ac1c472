package io.multikey.kit;

import io.multikey.testing.Seeds;
import org.junit.jupiter.api.Test;

/** Random histories, in which every read of the past must give what that read gave at the time. */
public interface PastModelContract extends Contract {
  /** Kills and starts the service, if its engine keeps the data. */
  default void restart() {}

  @Test
  default void everyReadAtEveryKeptRevisionAnswersAsItDidThen() {
    Seeds.each(
        1,
        random -> {
          RandomHistory history = new RandomHistory(section(), new Dice(random));
          for (int round = 0; round < Integer.getInteger("history.rounds", 1); round++) {
            history.round();
          }
          restart();
          history.checkAll();
        });
  }
}
