package io.multikey;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.multikey.catalog.addresses.Match;
import io.multikey.http.TypedResource;
import io.multikey.model.Details;
import io.multikey.model.Item;
import io.multikey.testing.Routes;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.RecordShape;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.OwnCsv;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.jboss.resteasy.reactive.server.Cancellable;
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
    "document, model",
    "catalog, model index store document",
    "transfer, model syntax document catalog",
    "http, model syntax document catalog transfer",
    "ui, model syntax document catalog transfer http",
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
  }

  /** Each subject has a package, and they stand in this order. */
  @ParameterizedTest
  @CsvSource({
    "graph, ''",
    "memory, ''",
    "values, memory",
    "view, graph",
    "machinery, graph view memory values history",
    "addresses, graph view",
    "items, graph view addresses",
    "layers, graph view addresses",
    "search, graph view addresses",
    "guards, graph view addresses",
    "vocabulary, graph view",
    "sections, graph view guards",
    "history, graph view sections",
    "changes, view sections history memory values",
  })
  void aSubjectOfTheCatalogUsesOnlyThoseBelowIt(String name, String below) {
    String[] allowed =
        Stream.of((name + " " + below).split(" "))
            .map(each -> "io.multikey.catalog." + each)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.multikey.catalog." + name)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.multikey.catalog..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
        .check(CODE);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.multikey.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void onlyTheCatalogReachesItsMachineryAndOnlyThroughTheInterface() {
    String machinery = "io.multikey.catalog.machinery";
    noClasses()
        .that()
        .resideOutsideOfPackages(machinery, "io.multikey.catalog", "io.multikey.app")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(machinery)
        .check(CODE);
    assertThat(
            CODE.getPackage(machinery).getClasses().stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder("Sections", "Options");
  }

  @Test
  void onlyTheRawRoutesTouchVertx() {
    noClasses()
        .that()
        .resideInAnyPackage("io.multikey.http.v2", "io.multikey.http.schema", "io.multikey.ui")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.vertx..")
        .check(CODE);
    assertThat(Routes.methods())
        .filteredOn(
            method -> !method.getDeclaringClass().getPackageName().equals("io.multikey.http.raw"))
        .isNotEmpty()
        .allMatch(method -> method.getDeclaringClass().isAnnotationPresent(TypedResource.class));
  }

  /** Quarkus would cancel the stage of a client that has gone, and with it any clean-up on it. */
  @Test
  void noTypedRouteIsCancelled() {
    assertThat(Routes.methods())
        .filteredOn(method -> method.getReturnType() == CompletionStage.class)
        .extracting(Method::getDeclaringClass)
        .filteredOn(type -> type.isAnnotationPresent(TypedResource.class))
        .isNotEmpty()
        .allMatch(type -> !type.getAnnotation(Cancellable.class).value());
  }

  /** A default would take a new constant in silence. */
  @Test
  void noSwitchOnAMatchOrAFormatHasADefault() throws IOException {
    Pattern constantThenDefault =
        Pattern.compile(
            "(?m)^( +)case (?:"
                + Stream.of(Match.values(), Format.values())
                    .flatMap(Stream::of)
                    .map(Enum::name)
                    .collect(Collectors.joining("|"))
                + ")\\b.*\\n(?:\\1.*\\n)*?\\1default\\b");
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .filter(
                      file ->
                          constantThenDefault.matcher(Assertions.contentOf(file.toFile())).find()))
          .isEmpty();
    }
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

  /**
   * The compiler finds the places that make an item, and this those that would leave a field out.
   */
  @Test
  void everyFieldOfAnItemIsInBothExports() {
    List<String> exported = RecordShape.of(ItemJson.class).names();
    assertThat(
            Stream.of(Item.class, Details.class)
                .flatMap(type -> Stream.of(type.getRecordComponents()))
                .map(RecordComponent::getName))
        .filteredOn(name -> !List.of("id", "version", "details").contains(name))
        .isSubsetOf(exported);
    assertThat(OwnCsv.COLUMNS).containsExactlyInAnyOrderElementsOf(exported);
  }
}
