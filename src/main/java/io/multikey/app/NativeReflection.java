package io.multikey.app;

import io.multikey.transfer.ImportReport;
import io.multikey.transfer.Preview;
import io.multikey.transfer.json.ItemInput;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.ItemLine;
import io.multikey.transfer.json.PinJson;
import io.multikey.transfer.json.SettingsJson;
import io.multikey.transfer.json.StatementJson;
import io.multikey.transfer.rows.Findings;
import io.quarkus.runtime.annotations.RegisterForReflection;

/**
 * What a native image must be able to reflect on, where the class cannot say so itself: the JSON
 * records of a package that knows no framework, and the classes that Caffeine picks by name for a
 * cache bounded by weight.
 */
@RegisterForReflection(
    targets = {
      Findings.Use.class,
      ImportReport.class,
      Preview.Sample.class,
      ItemInput.class,
      ItemJson.class,
      ItemLine.class,
      PinJson.class,
      SettingsJson.class,
      StatementJson.class
    },
    classNames = {
      "com.github.benmanes.caffeine.cache.SSMW",
      "com.github.benmanes.caffeine.cache.PSMW"
    })
final class NativeReflection {
  private NativeReflection() {}
}
