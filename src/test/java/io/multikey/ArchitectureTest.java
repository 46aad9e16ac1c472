package io.multikey;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.multikey.testing.Routes;
import io.multikey.transfer.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules in docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CODE = new ClassFileImporter().importPath("target/classes");

  @ParameterizedTest
  @CsvSource({
    "model, ''",
    "syntax, model",
    "index, model",
    "store, model index",
    "catalog, model index store",
    "transfer, model syntax catalog",
    "http, model syntax catalog transfer",
    "ui, model syntax catalog transfer http",
  })
  void aPackageUsesOnlyThoseBelowIt(String name, String below) {
    String[] allowed =
        Stream.of((name + " " + below).split(" "))
            .map(each -> "io.multikey." + each + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.multikey." + name + "..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.multikey..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
        .check(CODE);
  }

  @Test
  void theModelAndTheParsersNeedOnlyTheJdk() {
    noClasses()
        .that()
        .resideInAnyPackage("io.multikey.model..", "io.multikey.syntax..")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages("java..", "org.jspecify..", "io.multikey..")
        .check(CODE);
  }

  @Test
  void theRulesKnowNoFrameworkAndNoSql() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.multikey.index..", "io.multikey.catalog..", "io.multikey.transfer..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.quarkus..", "io.vertx..", "jakarta..", "java.sql..")
        .check(CODE);
  }

  @Test
  void anEngineIsPrivateToItself() {
    for (String engine : List.of("postgres", "jdbc", "clickhouse")) {
      String own = "io.multikey.store." + engine + "..";
      noClasses()
          .that()
          .resideOutsideOfPackages(own, "io.multikey.app..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(own)
          .check(CODE);
    }
    noClasses()
        .that()
        .resideInAPackage("io.multikey.catalog..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.multikey.store.*..")
        .check(CODE);
    slices().matching("io.multikey.(*)..").should().beFreeOfCycles().check(CODE);
  }

  /** Then there is no type to register for a native image, and none to forget. */
  @Test
  void jacksonReflectsOnNoTypeOfOurs() {
    Set<String> binding =
        Set.of(
            "readValue",
            "readValues",
            "readValueAs",
            "readerFor",
            "treeToValue",
            "valueToTree",
            "convertValue",
            "putPOJO",
            "addPOJO");
    DescribedPredicate<JavaMethodCall> binds =
        DescribedPredicate.describe(
            "binds by reflection",
            call ->
                call.getTargetOwner().getPackageName().startsWith("com.fasterxml")
                    && (binding.contains(call.getName())
                        || (call.getName().startsWith("writeValue")
                            && !call.getOriginOwner().isEquivalentTo(Json.class))));
    noClasses().should().callMethodWhere(binds).check(CODE);
    methods()
        .that()
        .areMetaAnnotatedWith(jakarta.ws.rs.HttpMethod.class)
        .should()
        .haveRawReturnType(CompletionStage.class)
        .check(CODE);
    assertThat(Routes.methods())
        .allMatch(
            method -> method.getGenericReturnType().getTypeName().endsWith("<java.lang.Void>"));
  }

  /** The build checks a type-safe template's expressions, and generates code to read each. */
  @Test
  void quteReflectsOnNoTypeOfOurs() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(
            io.quarkus.qute.Template.class,
            io.quarkus.qute.Engine.class,
            io.quarkus.qute.Qute.class)
        .check(CODE);
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "adds unchecked data",
                call ->
                    call.getTargetOwner().isEquivalentTo(io.quarkus.qute.TemplateInstance.class)
                        && call.getName().equals("data")))
        .check(CODE);
    assertThat(
            CODE.stream()
                .flatMap(
                    type ->
                        type
                            .tryGetAnnotationOfType(io.quarkus.qute.CheckedTemplate.class)
                            .stream()))
        .isNotEmpty()
        .allMatch(io.quarkus.qute.CheckedTemplate::requireTypeSafeExpressions);
  }

  /** A native image runs static initialisers when it is built. */
  @Test
  void noThreadConnectionOrRandomSourceIsStatic() {
    for (Class<?> live :
        List.of(
            Thread.class,
            Executor.class,
            Random.class,
            Connection.class,
            java.net.http.HttpClient.class)) {
      noFields()
          .that()
          .areStatic()
          .should()
          .haveRawType(JavaClass.Predicates.assignableTo(live))
          .check(CODE);
    }
  }

  @Test
  void everyLogMessageLeadsToOneLineOfCode() throws IOException {
    List<String> messages = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Pattern.compile("LOG\\.(?:trace|debug|info|warn|error)f?\\([^\"]*\"([^\"]*)\"")
            .matcher(Files.readString(file))
            .results()
            .forEach(found -> messages.add(found.group(1)));
      }
    }
    assertThat(messages).hasSizeGreaterThan(10).doesNotHaveDuplicates();
  }
}
