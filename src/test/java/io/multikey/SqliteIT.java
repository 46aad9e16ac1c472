package io.multikey;

import io.multikey.kit.CookingSurvivesAKill;
import io.multikey.kit.DurableConformanceKit;
import io.multikey.testing.Service;

class SqliteIT extends DurableConformanceKit implements CookingSurvivesAKill {
  @Override
  protected Service newService() {
    return new Service();
  }
}
