package client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.PrintStream;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;

/** Prints the settings that its arguments name. */
@QuarkusMain
public class Printer implements QuarkusApplication {
  @Override
  public int run(String... names) {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    Config config = ConfigProvider.getConfig();
    for (String name : names) {
      out.println("> " + name + "=" + config.getOptionalValue(name, String.class).orElse(""));
    }
    out.println("> hosts=" + String.join(",", config.getValues("hosts", String.class)));
    return 0;
  }
}
