package io.multikey.app;

import io.multikey.app.config.ExtraSources;
import io.multikey.app.config.SettingNames;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.util.HashMap;
import java.util.Map;

/** Starts the service. Each argument is a setting, written {@code --name=value}. */
@QuarkusMain
public final class Main {
  private static final String USAGE =
      """
      Usage: multikey [--name=value]...

      Settings also come from system properties, the environment and ./application.yml.
        server.port, server.address, logging.level.root, logging.level.CATEGORY
      """;

  private Main() {}

  public static void main(String... arguments) {
    Map<String, String> settings = new HashMap<>();
    for (String argument : arguments) {
      int equals = argument.indexOf('=');
      if (!argument.startsWith("--") || equals < 3) {
        boolean help = argument.equals("--help") || argument.equals("-h");
        String complaint = help ? "" : "Cannot read the argument '" + argument + "'.\n";
        (help ? System.out : System.err)
            .println(complaint + USAGE + "  " + String.join("\n  ", SettingNames.all()));
        System.exit(help ? 0 : 2);
      }
      settings.put(argument.substring(2, equals), argument.substring(equals + 1));
    }
    ExtraSources.useArguments(settings);
    // Quarkus would refuse q=year>=2020 unless it is escaped, and a broken escape without a word.
    System.setProperty("vertx.disableURIValidation", "true");
    // No context is carried between threads, but Mutiny would still capture one for each request.
    System.setProperty("mutiny.disableCallBackDecorators", "true");
    // What Hibernate says before logging is set up would bury the message of a failed start.
    java.util.logging.Logger.getLogger("org.hibernate").setLevel(java.util.logging.Level.WARNING);
    Quarkus.run(arguments);
  }
}
