package io.multikey.bench;

import io.multikey.testing.Programs;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A Quarkus service with one route that returns a constant: the ceiling for HTTP on this machine.
 */
final class BareRoute {
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>bench</groupId><artifactId>bare</artifactId><version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <dependencyManagement><dependencies><dependency>
          <groupId>io.quarkus</groupId><artifactId>quarkus-bom</artifactId><version>%1$s</version><type>pom</type><scope>import</scope>
        </dependency></dependencies></dependencyManagement>
        <dependencies><dependency><groupId>io.quarkus</groupId><artifactId>quarkus-rest</artifactId></dependency></dependencies>
        <build><plugins>
          <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
          <plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId><version>%1$s</version>
            <executions><execution><goals><goal>build</goal></goals></execution></executions></plugin>
        </plugins></build>
      </project>
      """;
  private static final String RESOURCE =
      """
      @jakarta.ws.rs.Path("/{version}/{section}/{address}")
      public class Bare {
        @jakarta.ws.rs.GET
        @jakarta.ws.rs.Produces("application/octet-stream")
        @io.smallrye.common.annotation.NonBlocking
        public byte[] get() {
          return new byte[0];
        }
      }
      """;

  private BareRoute() {}

  static Service build() throws IOException {
    Path project = Scratch.folder();
    String version =
        Files.readString(Path.of("pom.xml"))
            .replaceFirst("(?s).*?<quarkus.version>([^<]*).*", "$1");
    Files.writeString(project.resolve("pom.xml"), POM.formatted(version));
    Files.writeString(
        Files.createDirectories(project.resolve("src/main/java/bare")).resolve("Bare.java"),
        "package bare;\n" + RESOURCE);
    Programs.run(
        "./mvnw",
        "-B",
        "-q",
        "-f",
        project.toString(),
        "package",
        "-DskipTests",
        "-Dquarkus.analytics.disabled=true");
    Service service =
        new Service().untuned().of(project.resolve("target/quarkus-app/quarkus-run.jar"));
    return service
        .option("-Dquarkus.http.host=127.0.0.1")
        .option("-Dquarkus.http.port=" + service.port());
  }
}
