package io.multikey.kit;

import static io.multikey.testing.Client.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Links, rules and identifiers. */
public interface GraphContract extends Contract {
  @Test
  default void anAliasIsTheSameTag() {
    TestSection section = section().with("cup", "tea", "hot").with("glass", "chai", "iced");
    section.link("chai", "alias-of", "tea").is(201);
    assertThat(section.v1().get("tea,tea,hot").value()).isEqualTo("cup");
    assertThat(section.v1().get("tea,chai,hot").value()).isEqualTo("cup");
    assertThat(section.value("tea,iced?match=exact").value()).isEqualTo("glass");
    assertThat(section.counts("")).containsExactly("tea:2", "hot:1", "iced:1");
    assertThat(section.counts("prefix=ch")).containsExactly("chai:2");
    section.v1().post("tea,iced", "through the alias").is(200);
    assertThat(section.tagsOf("glass")).containsExactly("chai", "iced");
  }

  @Test
  default void implicationsAreTransitiveInEitherOrder() {
    for (boolean upward : List.of(true, false)) {
      TestSection section = section().with("oak", "oak");
      section.link(upward ? "oak" : "tree", "implies", upward ? "tree" : "plant").is(201);
      section.link(upward ? "tree" : "oak", "specialises", upward ? "plant" : "tree").is(201);
      assertThat(section.v1().get("plant").value()).isEqualTo("oak");
      assertThat(section.v2().get("/tags/oak").ok().get("implies"))
          .isEqualTo(json("['plant','tree']"));
    }
  }

  @Test
  default void aCycleIsRefusedAndShownButADiamondIsNot() {
    TestSection section = section();
    section.link("a", "implies", "a").refused(409, "cycle");
    Stream.of("ab", "bd", "ac", "cd")
        .forEach(pair -> section.link(pair.substring(0, 1), "implies", pair.substring(1)).is(201));
    assertThat(section.link("d", "implies", "a").refused(409, "cycle").get("cycle"))
        .isEqualTo(json("['d','a','b','d']"));
    section.link("a", "alias-of", "d").refused(409, "cycle");
    section.link("b", "alias-of", "c").is(201);
    section.link("c", "alias-of", "b").refused(409, "cycle");
  }

  @Test
  default void aRuleNeverSteersAWrite() {
    TestSection section = section().with("box", "ubuntu");
    section.link("ubuntu", "implies", "linux").is(201);
    section.v1().post("linux", "lost").is(409);
    section.v1().delete("linux").is(409);
    section
        .v1()
        .with("Accept", "application/problem+json")
        .delete("linux?force=true")
        .refused(409, "implied");
    section.v2().delete("/tags/linux").is(404);
    section.v2().put("/values/linux", "own").is(201);
    assertThat(section.value("ubuntu").value()).isEqualTo("box");
    assertThat(section.value("linux,x?match=specific").value()).isEqualTo("own");
  }

  @Test
  default void aRuleInAContextIsOnlyAStatement() {
    TestSection section = section().with("k", "python");
    section
        .v2()
        .post(
            "/links",
            json("{'tag':'python','relation':'implies','related':'snake','context':'zoo'}"))
        .is(201);
    assertThat(section.search("snake").total()).isZero();
  }

  @Test
  default void aRuleThatWouldBreakAGuardOrAPinIsRefused() {
    TestSection guarded = section().with("1", "ubuntu").with("2", "linux");
    guarded.set("guard", "distinct").is(200);
    guarded.link("ubuntu", "alias-of", "linux").refused(409, "guarded");
    guarded.set("guard", "reachable").is(200);
    guarded.link("ubuntu", "implies", "linux").refused(409, "guarded");

    TestSection pinned = section().with("1", "ubuntu");
    String id = pinned.link("ubuntu", "implies", "linux").ok().get("id").asText();
    pinned.v2().put("/pins/linux", null).is(201);
    pinned.v2().delete("/links/" + id).refused(409, "pinned");
  }

  @Test
  default void linksAreIdempotentAndFiltered() {
    TestSection section = section();
    JsonNode link = section.link("tea", "goes-with", "cake").is(201).json();
    assertThat(section.link("tea", "goes-with", "cake").is(200).json()).isEqualTo(link);
    section
        .v2()
        .post(
            "/links",
            json(
                "{'tag':'tea','relation':'goes-with','related':'milk','context':'uk','filter':'black'}"))
        .is(201);
    section.v2().post("/links", json("{'tag':'wine','relation':'note','data':'red'}")).is(201);
    assertThat(section.revision()).isEqualTo(3);
    Map.of(
            "kind=relation",
            2,
            "kind=metadata",
            1,
            "related=cake&related=milk",
            2,
            "tag=tea&not.context=uk",
            1,
            "not.tag=tea&not.tag=wine",
            0,
            "data=red",
            1,
            "filter=black",
            1,
            "context=",
            2)
        .forEach(
            (filter, total) ->
                assertThat(section.v2().all("/links?limit=1&" + filter, "links"))
                    .as(filter)
                    .hasSize(total));
    section.v2().delete("/links/" + link.get("id")).is(204);
    section.v2().delete("/links/" + link.get("id")).is(404);
    section
        .v2()
        .post("/links", json("{'tag':'a','relation':'r','related':'b','data':'c'}"))
        .is(400);
  }

  @Test
  default void metadataOfAKnownTypeIsDecoded() {
    TestSection section = section();
    BiFunction<String, String, Answered> state =
        (type, data) ->
            section
                .v2()
                .post("/links", Map.of("tag", "t", "relation", "r", "type", type, "data", data));
    Map.of(
            "integer -7",
            "-7",
            "decimal 2.5",
            "2.5",
            "boolean true",
            "true",
            "date 2026-01-31",
            "'2026-01-31'",
            "json [1]",
            "[1]",
            "text 7",
            "'7'",
            "uri urn:x:y",
            "'urn:x:y'")
        .forEach(
            (given, decoded) ->
                assertThat(
                        state.apply(given.split(" ")[0], given.split(" ")[1]).ok().get("decoded"))
                    .isEqualTo(json(decoded)));
    Stream.of("integer", "decimal", "boolean", "date", "json", "uuid", "uri", "oid")
        .forEach(type -> state.apply(type, "no good").is(400));
    assertThat(state.apply("colour", "red").ok().has("decoded")).isFalse();
    JsonNode latin =
        section
            .v2()
            .post(
                "/links",
                json(
                    "{'tag':'t','relation':'r','type':'text','encoding':'iso-8859-1','dataBase64':'6Q=='}"))
            .ok();
    assertThat(latin.get("decoded").asText()).isEqualTo("\u00e9");
    assertThat(client().get("/v2/well-known").each("relations", "name"))
        .contains("alias-of", "implies", "specialises", "also-shares-identifier");
  }

  @Test
  default void aTagIsFoundByItsUniqueIdentifiersOrCreated() {
    Client v2 = section().v2();
    String uri = "{'type':'uri','value':'urn:tea'}";
    String oid = "{'type':'oid','value':'1.2.3'}";
    assertThat(
            v2.post("/tags", json("{'identifiers':[" + uri + "]}"))
                .is(201)
                .json()
                .get("name")
                .asText())
        .isEqualTo("uri:urn:tea");
    JsonNode found =
        v2.post(
                "/tags",
                json(
                    "{'name':'other','identifiers':["
                        + uri
                        + ",{'type':'tagname','value':'Tea'}]}"))
            .is(200)
            .json();
    assertThat(found.get("identifiers")).hasSize(2);
    v2.post(
            "/tags",
            json("{'name':'coffee','identifiers':[" + oid + ",{'type':'tagname','value':'Tea'}]}"))
        .is(201);
    assertThat(v2.get("/tags?identifier=tagname:Tea").each("tags", "name"))
        .containsExactly("coffee", "uri:urn:tea");
    assertThat(
            v2.post("/tags", json("{'identifiers':[" + uri + "," + oid + "]}"))
                .refused(409, "identifier-conflict")
                .get("tags"))
        .isEqualTo(json("['uri:urn:tea','coffee']"));
    v2.post("/tags", json("{'name':'coffee','identifiers':[{'type':'oid','value':'1.2.4'}]}"))
        .refused(409, "identifier-conflict");
    v2.post(
            "/links",
            json("{'tag':'x','relation':'also-shares-identifier','type':'oid','data':'1.2.3'}"))
        .refused(409, "identifier-conflict");
  }

  @Test
  default void aNamespaceAndANameGiveTheUuidOfRfc9562() {
    Client v2 = section().v2();
    JsonNode tag =
        v2.post(
                "/tags",
                json(
                    "{'namespace':'6ba7b810-9dad-11d1-80b4-00c04fd430c8','name':'www.example.com'}"))
            .is(201)
            .json();
    assertThat(tag.at("/identifiers/0/value").asText())
        .isEqualTo("2ed6657d-e927-568b-95e1-2665a8aea6a2");
    assertThat(v2.get("/tags?identifier=uuid:2ED6657D-E927-568B-95E1-2665A8AEA6A2").total())
        .isEqualTo(1);
  }

  @Test
  default void renamingATagCarriesItsLinks() {
    TestSection section = section().with("k", "pic");
    section.link("pic", "implies", "media").is(201);
    section.link("pic", "alias-of", "photo").is(201);
    section.link("selfie", "implies", "pic").is(201);
    section.v2().post("/tags/pic/rename", json("{'to':'photo'}")).is(200);
    assertThat(section.v2().get("/links").each("links", "tag")).containsExactly("photo", "selfie");
    assertThat(section.v2().get("/tags/selfie").ok().get("implies"))
        .isEqualTo(json("['media','photo']"));
    section.v2().post("/tags/selfie/rename", json("{'to':'media'}")).refused(409, "cycle");
  }

  @Test
  default void twoNamesKeepTheirSharedIdentifierThroughARenameAndARestore() {
    TestSection section = section();
    Function<String, Answered> identify =
        tag ->
            section
                .v2()
                .post(
                    "/links",
                    Map.of(
                        "tag",
                        tag,
                        "relation",
                        "also-shares-identifier",
                        "type",
                        "oid",
                        "data",
                        "1.2"));
    identify.apply("a").is(201);
    section.link("b", "alias-of", "a").is(201);
    identify.apply("b").is(201);
    section.v2().post("/tags/a/rename", json("{'to':'c'}")).is(200);
    TestSection copy = section();
    copy.v2().post("/import", section.v2().get("/export").bytes()).is(200);
    assertThat(copy.v2().get("/tags?identifier=oid:1.2").each("tags", "name")).containsExactly("c");
  }

  @Test
  default void aTagImpliedByManyFindsThemAll() {
    TestSection section = section();
    section
        .batch(
            IntStream.range(0, 300)
                .mapToObj(
                    i -> "{'op':'link','tag':'k" + i + "','relation':'implies','related':'any'}")
                .toArray(String[]::new))
        .is(200);
    section
        .batch(
            IntStream.range(200, 400)
                .mapToObj(i -> "{'op':'put','key':'" + i + "','tags':'k" + i + " n" + i % 2 + "'}")
                .toArray(String[]::new))
        .is(200);
    assertThat(section.search("any n0").total()).isEqualTo(50);
    assertThat(section.search("-any").total()).isEqualTo(100);
    assertThat(section.counts("prefix=any")).containsExactly("any:100");
    assertThat(section.v2().get("/conflicts").total()).isZero();
  }

  @Test
  default void aForecastNamesTheImplicationsThatAnAliasOrAMergeSpreads() {
    TestSection section = section().with("1", "cat").with("2", "cat", "striped").with("3", "tabby");
    section.link("tabby", "implies", "striped").is(201);
    section.link("striped", "implies", "patterned").is(201);
    String toCats = "{'tag':'cat','implies':'patterned'},{'tag':'cat','implies':'striped'}";

    assertThat(
            section
                .v2()
                .post("/tags/tabby/rename?dryRun=true", json("{'to':'cat'}"))
                .ok()
                .get("implications"))
        .isEqualTo(json("[" + toCats + "]"));

    section.link("cat", "implies", "pet").is(201);
    assertThat(
            section
                .v2()
                .post(
                    "/links?dryRun=true",
                    json("{'tag':'tabby','relation':'alias-of','related':'cat'}"))
                .ok()
                .get("implications"))
        .isEqualTo(json("[" + toCats + ",{'tag':'tabby','implies':'pet'}]"));
    assertThat(section.v2().delete("/items/1?dryRun=true").ok().get("implications")).isEmpty();
  }
}
