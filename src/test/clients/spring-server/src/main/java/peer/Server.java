package peer;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cloud.config.server.EnableConfigServer;

/** Spring Cloud Config's server, as it comes. */
@SpringBootApplication
@EnableConfigServer
public class Server {
  protected Server() {}

  public static void main(String[] arguments) {
    SpringApplication.run(Server.class, arguments);
  }
}
