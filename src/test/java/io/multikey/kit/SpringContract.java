package io.multikey.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Archives;
import io.multikey.testing.Client;
import io.multikey.testing.ConfigRepository;
import io.multikey.testing.TestSection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The face for Spring Cloud Config's clients, and the import of a repository. The orders expected
 * are those of Spring's server 5.1.0.
 */
public interface SpringContract extends Contract {
  @Test
  default void sourcesComeStrongestFirstUnderNamesThatKeepThatOrder() {
    TestSection section = section();
    section.v2().post("/import?format=spring", ConfigRepository.zip()).is(200);
    section.v2().put("/items/base-eu,prod", Map.of("tags", List.of(), "value", "extra=1")).is(201);
    String type = "application/vnd.spring-cloud.config-server.v2+json";

    Answered answer = spring(section).with("Accept", type).get("order-service/prod%2Ceu");

    assertThat(answer.header("Content-Type")).isEqualTo(type);
    assertThat(((ObjectNode) answer.ok()).<JsonNode>without("propertySources"))
        .isEqualTo(
            Client.json(
                "{'name':'order-service','profiles':['prod','eu'],'label':null,'version':'2'}"));
    assertThat(answer.each("propertySources", "name"))
        .containsExactly(
            "application:eu (profiles-eu,prod)",
            "order-service:prod (profiles-eu,prod)",
            "application:prod (profiles-eu,prod) (document #1)",
            "application:prod (profiles-eu,prod) (document #0)",
            "order-service (document #1)",
            "order-service (document #0)",
            "base%2Deu%2Cprod",
            "application");
    assertThat(values(section, "order-service/prod,eu"))
        .containsAllEntriesOf(
            Map.of(
                "pool",
                "32",
                "region",
                "eu",
                "log.level",
                "warn",
                "owner",
                "properties",
                "url",
                "db-${region}",
                "hosts[1]",
                "q"));
    assertThat(values(section, "order-service/eu,prod")).containsEntry("region", "us");
    assertThat(values(section, "order-service,billing/default"))
        .containsEntry("greeting", "not for orders")
        .containsEntry("timeout", "30s");
    assertThat(section.v2().get("/merged/app=order-service,profile=prod").ok().get("pool").asInt())
        .isEqualTo(32);
    assertThat(section.item("application").get("value").asText()).startsWith("# For all.");
  }

  @Test
  default void valuesAreFlatScalarsThatNoClientRounds() {
    TestSection section = section();
    assertThat(spring(section).get("a/default").ok().get("propertySources")).isEmpty();
    assertThat(spring(section).get("a-default.json").value()).isEqualTo("{}");
    section
        .v2()
        .put(
            "/values/app=a%2Fb",
            """
            n: [1, 0.5, 1.10, 1e3, 010, 12345678901234567890, true, no, ~, [], {}, {k: [v]}]
            map: {"[a.b]": x, empty: {}}
            """)
        .is(201);

    assertThat(spring(section).get("a(_)b/default").ok().at("/propertySources/0/source"))
        .isEqualTo(
            Client.json(
                """
                {'n[0]':1,'n[1]':0.5,'n[2]':'1.10','n[3]':'1e3','n[4]':'010','n[5]':'12345678901234567890','n[6]':true,'n[7]':'no',
                 'n[8]':'','n[9]':'','n[10]':'','n[11].k[0]':'v','map[a.b]':'x','map.empty':''}\
                """));
  }

  @Test
  default void aLabelIsAPointOfHistoryAndAnUnknownOneIsNotFound() {
    TestSection section = section();
    section.set("history", Map.of("keep", "P1D")).is(200);
    section.v2().put("/values/app=a", "n=1").is(201);
    section.v2().put("/snapshots/v1.0", null).is(201);
    section.v2().put("/values/app=a", "n=2").is(200);

    assertThat(
            Stream.of("v1.0", "2", "main", "master")
                .map(label -> values(section, "a/x/" + label).get("n")))
        .containsExactly("1", "1", "2", "2");
    assertThat(spring(section).get("a/x/v1.0").ok().get("version").asText()).isEqualTo("2");
    assertThat(spring(section).get("v1.0/a-x.properties").value()).isEqualTo("n=1\n");
    Stream.of(
            "a/x/v2.0",
            "a/x/99",
            "a/x/1.0.0",
            "a/x/feature(_)x",
            "nowhere/a-x.yml",
            "a.yml",
            "a/x/main/nginx.conf")
        .forEach(path -> spring(section).get(path).refused(404, "not-found"));
    section.v2().put("/snapshots/main?at=2", null).is(201);
    assertThat(values(section, "a/x/main")).containsEntry("n", "1");
    section.v2().delete("/items/" + section.search("").keys().get(0) + "/history?force=true").ok();
    spring(section).get("a/x/main").refused(410, "gone");
    section.v2().delete("/snapshots/main").is(204);
    assertThat(values(section, "a/x/main")).containsEntry("n", "2");
  }

  @Test
  default void theMergedFormsFillPlaceholdersFromTheDocumentAlone() {
    TestSection section = section();
    section
        .v2()
        .put(
            "/values/app=a-b",
            """
            l: [x]
            a: ${b}-${PATH}-${none:d:e}-${none:${l[0]}}-\\${b}-${c
            b: one
            self: ${self:80}
            """)
        .is(201);
    section.v2().put("/values/profile=p", "b=two").is(201);

    assertThat(spring(section).get("a-b-p.json").ok())
        .isEqualTo(
            Client.json("{'l':['x'],'a':'two-${PATH}-d:e-x-${b}-${c','b':'two','self':'80'}"));
    assertThat(spring(section).get("a-b-p.yml").value())
        .isEqualTo(spring(section).get("a-b-p.yaml").value())
        .contains("b: two");
    assertThat(spring(section).get("a-b-p.properties?resolvePlaceholders=false").value())
        .contains("a=${b}-");
    String bomb =
        IntStream.range(0, 40)
            .mapToObj(i -> "k" + i + "=${k" + (i + 1) + "}${k" + (i + 1) + "}\n")
            .collect(Collectors.joining());
    section.v2().put("/values/app=bomb", bomb + "k40=x").is(201);
    assertThat(spring(section).get("bomb-x.json").detail(409, "not-mergeable"))
        .contains("resolvePlaceholders=false");
  }

  @Test
  default void aTrueConflictIsNotLeftToTheClient() {
    TestSection section = section();
    Stream.of("1", "2")
        .forEach(
            n ->
                section
                    .v2()
                    .put("/items/" + n, Map.of("tags", List.of("app=a"), "value", "n=" + n))
                    .is(201));

    assertThat(spring(section).get("a/default").refused(409, "ambiguous").get("candidates"))
        .hasSize(2);
  }

  @Test
  default void aNameWithHyphensAnswersForEveryApplicationThatCouldBeMeant() {
    TestSection section =
        imported("order-service-prod.yml", "n: 1", "application-prod-eu.properties", "m=1");

    Stream.of("order-service/prod", "order/service-prod", "order-service-prod/x")
        .forEach(path -> assertThat(values(section, path)).containsOnlyKeys("n"));
    Stream.of("x/prod-eu", "application-prod/eu")
        .forEach(path -> assertThat(values(section, path)).containsOnlyKeys("m"));
    Stream.of("order/prod", "order-service/default", "x/prod,eu")
        .forEach(path -> assertThat(values(section, path)).isEmpty());
  }

  @Test
  default void aDocumentForAProfileRanksAsOnSpringsServer() {
    String on = "\n---\nspring.config.activate.on-profile: ";
    TestSection section =
        imported(
            "application.yml",
            "a: all"
                + on
                + "prod\na: prod"
                + on
                + "dev, test\nb: dev"
                + on
                + "'!prod & eu'\nc: eu"
                + on
                + "x\nd: x\n---\nd: last",
            "foo.yaml",
            "a: yaml\ne: yaml",
            "foo.yml",
            "a: foo" + on + "qa\nf: foo",
            "application-qa.yml",
            "f: qa",
            "lone.yml",
            "spring.config.activate.on-profile: '!dev'\ng: lone",
            "camel.yml",
            "i: dev\n---\nspring: {config: {activate: {onProfile: prod}}}\ni: prod",
            "block.yml",
            "j: |\n  text",
            "block.properties",
            "k=1",
            "old.properties",
            "h=1\n#---\nspring.profiles=dev\nh=2");

    assertThat(values(section, "foo/prod"))
        .containsEntry("a", "foo")
        .containsEntry("e", "yaml")
        .doesNotContainKeys("b", "c", "f");
    assertThat(values(section, "bar/prod,eu")).containsEntry("a", "prod").doesNotContainKey("c");
    assertThat(values(section, "bar/test,eu,x"))
        .containsAllEntriesOf(Map.of("a", "all", "b", "dev", "c", "eu", "d", "last"));
    assertThat(values(section, "foo/qa")).containsEntry("f", "qa");
    assertThat(values(section, "lone/prod")).containsKey("g");
    assertThat(values(section, "lone/dev")).doesNotContainKey("g");
    assertThat(values(section, "old/dev"))
        .containsEntry("h", "2")
        .doesNotContainKey("spring.profiles");
    assertThat(values(section, "camel/dev")).containsEntry("i", "dev");
    assertThat(values(section, "block/dev")).containsEntry("j", "text");
    assertThat(section.tagsOf("application:test")).containsExactly("profile=test");
  }

  @Test
  default void anImportNamesWhatItPassesOverAndChangesNothingTheSecondTime() {
    TestSection section = section();
    String[] files = {
      "repo/a.yml",
      "n: 1",
      "repo/README.md",
      "",
      "repo/.git/config",
      "",
      "repo/.git/HEAD",
      "",
      "../up.yml",
      "n: 2",
      "repo/link.yml",
      "->a.yml",
      "repo/b/application.yml",
      "n: 3",
      "repo/b/other.yml",
      "n: 4"
    };
    byte[] archive = Archives.gzip(Archives.tar(files));

    section.v2().post("/import?format=spring&dryRun=true", archive).is(200);
    assertThat(section.revision()).isZero();
    JsonNode report = section.v2().post("/import?format=spring", archive).ok();
    assertThat(List.of(report.get("imported").asInt(), report.get("skipped").asInt()))
        .containsExactly(1, 7);
    assertThat(report.get("notes").toString())
        .contains("README.md", "repo/.git/", "../", "link.yml", "b/application.yml", "searchPaths");
    section.v2().post("/import?format=spring", Archives.tar(files)).is(200);
    assertThat(section.revision()).isEqualTo(1);

    assertThat(
            section
                .v2()
                .post("/import?format=spring&searchPaths=%7Bapplication%7D", archive)
                .ok()
                .get("notes")
                .toString())
        .contains("another application");
    assertThat(values(section, "b/default")).containsEntry("n", "3");
    assertThat(
            section
                .v2()
                .post("/import?format=spring", Archives.zip("a.properties", "n=5"))
                .ok()
                .get("notes")
                .toString())
        .contains("earlier import");
    assertThat(values(section, "a/default")).containsEntry("n", "5");
  }

  @Test
  default void aSecondImportDeletesALayerThatItsFileNoLongerMakesAndWarnsOfATwin() {
    TestSection section =
        imported("v1/o.yml", "k: base\n---\nspring.config.activate.on-profile: prod\nk: old");
    section.v2().put("/items/own", Map.of("tags", List.of("app=o"), "value", "other=1")).is(201);

    JsonNode report =
        section.v2().post("/import?format=spring", Archives.zip("v2/o.yml", "k: new")).ok();

    assertThat(report.get("notes").toString()).contains("'o:prod'", "was deleted", "Another item");
    assertThat(values(section, "o/prod")).containsEntry("k", "new");
  }

  @Test
  default void aBadArchiveImportsNothing() {
    TestSection section = section();
    byte[] tar = Archives.tar("a.yml", "n: 1", "b.yml", "n: 2");
    byte[] zip = Archives.zip("a.yml", "n: 1", "b.yml", "n: 2");
    byte[] altered = zip.clone();
    altered[36] ^= 2;
    Function<byte[], Answered> send =
        archive -> section.v2().post("/import?format=spring", archive);

    Stream.of(
            Arrays.copyOf(tar, 1024),
            Arrays.copyOf(tar, 1100),
            Arrays.copyOf(zip, zip.length - 30),
            Arrays.copyOf(Archives.gzip(tar), 70),
            altered)
        .forEach(
            broken ->
                assertThat(send.apply(broken).detail(400, "unreadable-file")).contains("damaged"));
    assertThat(
            send.apply(Archives.zip("a.yml", "n: 1", "b.yml", "n: 1\nn: 2")).detail(400, "syntax"))
        .contains("b.yml", "line 2");
    assertThat(send.apply(Archives.zip("a.yml", "n: " + "x".repeat(1 << 20))).detail(400, "syntax"))
        .contains("a.yml", "limit");
    assertThat(
            send.apply(Archives.tar("a.yml", "n: 1", "a.yml", "n: 2"))
                .detail(400, "unreadable-file"))
        .contains("twice");
    assertThat(send.apply("n: 1".getBytes(UTF_8)).detail(400, "unreadable-file"))
        .contains("zip or tar");
    send.apply(Archives.gzip(Archives.tar("x".repeat(1 << 20), "")))
        .refused(400, "unreadable-file");
    String[] many =
        IntStream.range(0, 2 * 20_001).mapToObj(Integer::toString).toArray(String[]::new);
    assertThat(send.apply(Archives.zip(many)).detail(413, "too-large")).contains("20000 entries");
    section.set("maxTagLength", 6).is(200);
    assertThat(send.apply(Archives.zip("a.yml", "n: 1", "long.yml", "n: 2")).is(400).text())
        .contains("long.yml");
    assertThat(section.search("").total()).isZero();
  }

  private TestSection imported(String... files) {
    TestSection section = section();
    section.v2().post("/import?format=spring", Archives.zip(files)).is(200);
    return section;
  }

  private static Client spring(TestSection section) {
    return section.service().at("/spring/" + section.name() + "/");
  }

  private static Map<String, String> values(TestSection section, String path) {
    return spring(section).get(path).properties();
  }
}
