package io.multikey.kit;

import io.multikey.testing.Client;
import io.multikey.testing.TestSection;

/**
 * A part of the conformance kit. The kit speaks only HTTP, so it holds for any engine and build.
 */
public interface Contract {
  Client client();

  default TestSection section() {
    return TestSection.fresh(client());
  }
}
