package io.multikey.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** The console of a service without tokens, in a real browser, with a new section for each test. */
abstract class OpenConsole {
  private static Service service;
  static Browser browser;

  final TestSection section = TestSection.fresh(service.client());

  @BeforeAll
  static void start() {
    browser = new Browser();
    service = new Service("mkstorage.storage.engine=memmap", "mkstorage.history.keep=1d").start();
  }

  @AfterAll
  static void stop() {
    try (Service started = service;
        Browser opened = browser) {
      if (started != null) {
        assertThat(started.log()).doesNotContain("ERROR");
      }
    }
  }

  Browser open(String page) {
    return browser.open(service.client().base() + "/ui/sections/" + section.name() + page);
  }

  static String file(String name, byte[] content) throws IOException {
    return Files.write(Scratch.folder().resolve(name), content).toString();
  }

  static String file(String name, String content) throws IOException {
    return file(name, content.getBytes(UTF_8));
  }

  void store(String key, String tags, String value) {
    section.v2().put("/items/" + key, Map.of("tags", tags, "value", value)).ok();
  }

  String valueOf(String key) {
    return section.v2().get("/items/" + key + "/value").value();
  }
}
