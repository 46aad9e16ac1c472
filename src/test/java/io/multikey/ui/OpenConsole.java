package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Service;
import io.multikey.testing.TestSection;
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
    service = new Service("mkstorage.storage.engine=memmap").start();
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
}
