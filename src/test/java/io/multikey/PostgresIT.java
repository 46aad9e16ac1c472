package io.multikey;

import io.multikey.kit.CookingSurvivesAKill;
import io.multikey.kit.DurableConformanceKit;
import io.multikey.testing.Postgres;
import io.multikey.testing.Service;

class PostgresIT extends DurableConformanceKit implements CookingSurvivesAKill {
  @Override
  protected Service newService() {
    return Service.on(Postgres.shared().newUrl());
  }
}
