package io.multikey.app;

import io.multikey.app.config.ExtraSources;
import io.multikey.app.config.SettingNames;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import io.quarkus.runtime.configuration.ConfigurationException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
    for (int i = 0; i < arguments.length; i++) {
      String argument = arguments[i];
      int equals = argument.indexOf('=');
      if (!argument.startsWith("--") || equals < 3) {
        boolean help = argument.equals("--help") || argument.equals("-h");
        String complaint = help ? "" : "Cannot read argument " + (i + 1) + nameIn(argument) + ".\n";
        (help ? System.out : System.err)
            .println(complaint + USAGE + "  " + String.join("\n  ", SettingNames.all()));
        System.exit(help ? 0 : 2);
      }
      settings.put(argument.substring(2, equals), argument.substring(equals + 1));
    }
    try {
      ExtraSources.load(settings);
    } catch (ConfigurationException e) {
      System.err.println(e.getMessage());
      System.exit(1);
    }
    // Quarkus would refuse q=year>=2020 unless it is escaped, and a broken escape without a word.
    System.setProperty("vertx.disableURIValidation", "true");
    // No context is carried between threads, but Mutiny would still capture one for each request.
    System.setProperty("mutiny.disableCallBackDecorators", "true");
    // What Hibernate says before logging is set up would bury the message of a failed start.
    java.util.logging.Logger.getLogger("org.hibernate").setLevel(java.util.logging.Level.WARNING);
    LazyOpenApi.hideDocument();
    Quarkus.run(arguments);
  }

  /** Only what is clearly the name of a setting, since the rest may be a secret. */
  private static String nameIn(String argument) {
    Matcher name =
        Pattern.compile(
                "-*D?(mkstorage|server|logging|quarkus)\\.[\\w.-]*?(\\.secret|\\.password|(?![\\w.-]))")
            .matcher(argument);
    return name.lookingAt() ? ", which begins with " + name.group() : "";
  }
}
