package io.multikey.kit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Remembers what each ETag and date stood for, and fails if one comes to stand for anything else.
 */
final class Validators {
  private static final int WATCHED = 12;

  private final TestSection section;
  private final Dice dice;
  private final Map<String, String> meanings = new HashMap<>();
  private final Map<String, Answered> lastSeen = new HashMap<>();
  private final Map<String, ZonedDateTime> latestDates = new HashMap<>();
  private final List<String> paths = new ArrayList<>();
  private long followed;
  private int notModified;

  Validators(TestSection section, Dice dice) {
    this.section = section;
    this.dice = dice;
  }

  /** Reads some URLs again and again, as clients with a cache do. */
  void check(NaiveSection model) {
    if (paths.size() < WATCHED) {
      paths.add(newPath(model));
    }
    read(dice.pick(paths));
    read(dice.pick(paths));
    JsonNode feed = section.v2().get("/changes?since=" + followed).ok();
    followed = feed.get("revision").asLong();
    feed.findValues("item").forEach(item -> means("field " + item.get("etag"), item.toString()));
  }

  int notModified() {
    return notModified;
  }

  private String newPath(NaiveSection model) {
    String v2 = "/v2/sections/" + section.name();
    String item = v2 + "/items/k" + dice.random.nextInt(3);
    String address = Client.address(dice.address(model));
    return dice.pick(
        List.of(
            v2,
            item,
            item + "?include=value",
            item + "/value",
            "/v1/" + section.name() + "/" + address,
            v2 + "/values/" + address,
            v2 + "/values/" + address + "?match=best",
            v2 + "/values/" + Client.address(dice.tags(8, 12)) + "?match=specific"));
  }

  private void read(String path) {
    Answered now = section.service().get(path);
    if (now.status() != 200) {
      return;
    }
    means(now.header("ETag"), now.text());
    String date = now.header("Last-Modified");
    if (date != null) {
      means(path + " " + date, now.text());
      ZonedDateTime time = ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME);
      assertThat(time)
          .as("the date of %s", path)
          .isAfterOrEqualTo(latestDates.getOrDefault(path, time));
      latestDates.put(path, time);
    }
    Answered before = lastSeen.put(path, now);
    if (before != null) {
      boolean same = before.header("ETag").equals(now.header("ETag"));
      section.service().with("If-None-Match", before.header("ETag")).get(path).is(same ? 304 : 200);
      notModified += same ? 1 : 0;
    }
  }

  private void means(String validator, String answer) {
    assertThat(meanings.computeIfAbsent(validator, unused -> answer))
        .as("what %s stands for", validator)
        .isEqualTo(answer);
  }
}
