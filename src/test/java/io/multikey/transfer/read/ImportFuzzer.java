package io.multikey.transfer.read;

import io.multikey.model.Refusal;

/** A target for Jazzer; docs/development.md says how to run it. */
public final class ImportFuzzer {
  private ImportFuzzer() {}

  /** Any bytes give rows, or a refusal that is the client's to mend. */
  public static void fuzzerTestOneInput(byte[] input) {
    try {
      Read.of(input);
    } catch (Refusal e) {
      if (e.code().isOurs()) {
        throw e;
      }
    }
  }
}
