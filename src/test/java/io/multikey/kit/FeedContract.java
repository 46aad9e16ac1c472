package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The change feed, and waiting for a value. */
public interface FeedContract extends Contract {
  @Test
  default void everyKindOfChangeIsListedInOrder() {
    TestSection section = section().with("k", "a");
    section
        .batch(
            "{'op':'pin','address':'a'}",
            "{'op':'unpin','address':'a'}",
            "{'op':'delete','key':'k'}")
        .is(200);
    section.v2().delete("/links/" + section.link("a", "implies", "b").ok().get("id")).is(204);
    section.set("guard", "distinct").is(200);
    section.v2().delete("?force=true").is(204);
    Answered feed = section.v2().get("/changes?since=0");
    assertThat(feed.each("changes", "op"))
        .containsExactly("put", "pin", "unpin", "delete", "link", "unlink", "settings", "drop");
    assertThat(feed.each("changes", "id")).startsWith("1.0", "2.0", "2.1", "2.2", "3.0");
    assertThat(feed.each("changes", "last")).startsWith("true", "false", "false", "true", "true");
    assertThat(section.v2().get("/changes?since=2.0&limit=2").each("changes", "id"))
        .containsExactly("2.1", "2.2");
    assertThat(section.v2().get("/changes?since=2.2&limit=1").each("changes", "id"))
        .containsExactly("3.0");
    assertThat(section.v2().get("/changes?since=6").ok().get("changes")).isEmpty();
    section.v2().get("/changes?since=7").refused(410, "gone");
  }

  @Test
  default void aLongPollEndsAtTheNextChangeOrWhenItsTimeIsUp() {
    TestSection section = section();
    CompletableFuture<Answered> poll = section.v2().getLater("/changes?since=0&wait=100");
    assertThat(section.v2().get("/changes?since=0&wait=1").ok().get("changes")).isEmpty();
    assertThat(poll).isNotDone();
    section.with("k");
    assertThat(poll.join().each("changes", "key")).containsExactly("k");
  }

  @Test
  default void aWaitOnAValueEndsOnlyWhenTheAddressGivesAnotherAnswer() {
    List<TestSection> sections =
        Stream.generate(() -> section().with("k", "a", "b")).limit(4).toList();
    List<Client> knowing =
        sections.stream()
            .map(section -> section.v2().with("If-None-Match", section.value("a").header("ETag")))
            .toList();
    List<CompletableFuture<Answered>> waits =
        knowing.stream().map(client -> client.getLater("/values/a?wait=100")).toList();
    sections.forEach(section -> section.with("unrelated", "z"));
    knowing.get(0).get("/values/a?wait=1").is(304);
    assertThat(waits).noneMatch(CompletableFuture::isDone);

    sections.get(0).v1().post("a", "new content").is(200);
    sections.get(1).with("exact", "a");
    sections.get(2).v1().delete("a").is(200);
    sections.get(3).with("rival", "a", "c");
    assertThat(waits.get(0).join().value()).isEqualTo("new content");
    assertThat(waits.get(1).join().value()).isEqualTo("exact");
    waits.get(2).join().refused(404, "not-found");
    waits.get(3).join().refused(409, "ambiguous");
  }

  @Test
  default void aFollowerThatKeepsReconnectingRebuildsTheSectionExactly() {
    Follower.assertKeepsUp(List.of(section()));
  }
}
