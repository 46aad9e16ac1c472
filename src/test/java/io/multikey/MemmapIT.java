package io.multikey;

import io.multikey.kit.ConformanceKit;
import io.multikey.testing.Service;

class MemmapIT extends ConformanceKit {
  @Override
  protected Service newService() {
    return new Service("mkstorage.storage.engine=memmap");
  }
}
