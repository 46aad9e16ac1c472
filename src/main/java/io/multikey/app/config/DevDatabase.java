package io.multikey.app.config;

import io.multikey.store.postgres.PostgresStore;

/** The PostgreSQL that dev mode uses when no other storage is set. */
public interface DevDatabase {
  /** Set in the dev profile only. */
  String PORT = "multikey.dev-database.port";

  static String url(String port) {
    return PostgresStore.SCHEME + "//127.0.0.1:" + port + "/postgres?user=postgres";
  }

  /** Starts the server, unless it runs already. */
  void start(int port);
}
