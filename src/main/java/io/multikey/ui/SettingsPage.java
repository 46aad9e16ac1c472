package io.multikey.ui;

import io.multikey.catalog.view.View;
import io.multikey.model.Head;
import io.multikey.model.Settings;
import io.multikey.model.Words;

/** A section's settings, in the API's words. */
public record SettingsPage(
    Head head, String letterCase, int maxTagLength, String tagSyntax, String guard, String values) {
  static SettingsPage of(View view) {
    Settings settings = view.rules().settings();
    return new SettingsPage(
        view.head(),
        Words.of(settings.letterCase()),
        settings.maxTagLength(),
        Words.of(settings.tagSyntax()),
        Words.of(settings.guard()),
        Words.of(settings.values()));
  }
}
