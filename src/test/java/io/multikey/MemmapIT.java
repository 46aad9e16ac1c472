package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.ConformanceKit;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.DescribedReplies;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Also holds every reply that the kit gets to the API's description. */
class MemmapIT extends ConformanceKit {
  private DescribedReplies replies;

  @BeforeAll
  void observeReplies() {
    replies = new DescribedReplies(client());
    Client.observe(replies);
  }

  @Test
  void aReplyWithAnUndescribedOrMissingFieldWouldBeNoticed() {
    TestSection section = section();
    Answered link = section.v2().get("/links/" + section.link("a", "implies", "b").ok().get("id"));
    for (String edit : List.of("\"kind\":\"relation\",\"more\":1,", "")) {
      assertThat(
              replies.mismatchesOf(
                  link, () -> Client.parse(link.text().replace("\"kind\":\"relation\",", edit))))
          .isNotEmpty();
    }
  }

  @Test
  void aValueAboveItsOwnLimitIsRefusedByName() {
    assertThat(section().v1().post("big", new byte[(64 << 20) + 1]).detail(413, "too-large"))
        .contains("of this engine", "in-memory-value-size");
  }

  @AfterAll
  void everyReplyWasAsDescribed() {
    Client.observe(answer -> {});
    assertThat(replies.mismatches()).isEmpty();
  }

  @Override
  protected Service newService() {
    return new Service("mkstorage.storage.engine=memmap");
  }
}
