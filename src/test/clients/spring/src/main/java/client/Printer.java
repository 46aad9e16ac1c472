package client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Prints the settings that {@code show} names, and again after a refresh for each line of input.
 */
@SpringBootApplication
public class Printer {
  protected Printer() {}

  public static void main(String[] arguments) throws IOException {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (ConfigurableApplicationContext context = SpringApplication.run(Printer.class, arguments)) {
      while (true) {
        for (String name : context.getEnvironment().getRequiredProperty("show", String[].class)) {
          out.println("> " + name + "=" + context.getEnvironment().getProperty(name));
        }
        Binder binder = Binder.get(context.getEnvironment());
        out.println(
            "> hosts="
                + String.join(
                    ",", binder.bind("hosts", Bindable.listOf(String.class)).orElse(List.of())));
        if (in.readLine() == null) {
          return;
        }
        context.getBean(ContextRefresher.class).refresh();
      }
    }
  }
}
