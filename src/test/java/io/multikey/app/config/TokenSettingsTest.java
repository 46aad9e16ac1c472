package io.multikey.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.multikey.app.config.TokenSettings.Token;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.runtime.configuration.QuarkusConfigBuilderCustomizer;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A token's setting ends in a token or stops the start. The secret is always {@code hush}. */
class TokenSettingsTest {
  @TempDir Path folder;

  /**
   * Settings between " ; ": an argument, a variable, or {@code FILE < TEXT} with ~ for a line feed.
   * One and two at-signs stand for the prefix of tokens in names and in variables.
   */
  private SmallRyeConfig config(String settings) throws IOException {
    Map<String, String> arguments = new HashMap<>();
    Map<String, String> environment = new HashMap<>();
    for (String each :
        settings
            .replace("@@", "MKSTORAGE_AUTH_TOKENS")
            .replace("@", "mkstorage.auth.tokens")
            .split(" ; ")) {
      String[] sides = each.split(each.contains(" < ") ? " < " : "=", 2);
      if (each.contains(" < ")) {
        Files.createDirectories(folder.resolve(sides[0]).getParent());
        Files.writeString(folder.resolve(sides[0]), sides[1].replace('~', '\n'));
      } else if (each.startsWith("--")) {
        arguments.put(sides[0].substring(2), sides[1]);
      } else {
        environment.put(sides[0], sides[1]);
      }
    }
    List<ConfigSource> given =
        List.of(
            new PropertiesConfigSource(arguments, "the arguments", 500),
            new EnvConfigSource(environment, 300));
    return new SmallRyeConfigBuilder()
        .withCustomizers(new QuarkusConfigBuilderCustomizer())
        .addDefaultInterceptors()
        .withSources(given)
        .withSources(SettingFiles.read(folder, given))
        .withSources(new DerivedSettings())
        .withDefaultValue("mkstorage.storage.engine", "memmap")
        .build();
  }

  private List<Token> tokens(String settings) throws IOException {
    return TokenSettings.read(config(settings));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--@.ci.secret-file=DIR/s",
        "@@_CI_SECRET_FILE=DIR/s",
        "application.yml < @.ci.secret: other ; @@_CI_SECRET_FILE=DIR/s",
        "--@.ci.secret=hush ; @@_CI_SECRET_FILE=DIR/none"
      })
  void aSecretMayBeInAFileAndTheStrongerSourceDecides(String settings) throws IOException {
    assertThat(tokens("s < \uFEFFhush~ ; " + settings.replace("DIR", folder.toString())))
        .singleElement()
        .matches(token -> token.name().equals("ci") && token.secrets().equals(List.of("hush")));
  }

  @ParameterizedTest
  @CsvSource({
    "--@.ci.secret-file=hush, is missing",
    "--@.ci.secret-file=DIR/s, is empty",
    "--@.ci.secret-file=DIR, cannot be read",
    "--@.ci.secret-file=DIR/s ; --@.ci.secret=hush, only one of",
    "--@.ci.secret-fil=DIR/s, no setting",
    "--mkstorage.auth.requierd=true, mkstorage.auth.required?"
  })
  void aFileWithoutASecretStopsTheStart(String settings, String message) {
    assertThatThrownBy(() -> tokens("s < ~ ; " + settings.replace("DIR", folder.toString())))
        .hasMessageContaining(message)
        .hasMessageNotContaining("hush");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@@_CI_BOT_SECRET=hush",
        "@@_CI_BOT_2_SECRET=hush",
        "@@_1_SECRET=hush",
        "@@__CI_BOT__SECRET=hush",
        "@@_SECRET_READ_SECRET=hush",
        "@@_MY_SERVICE_PORT_SECRET=hush",
        "mkstorage_auth_tokens_ci_secret=hush",
        "@.ci-bot.secret=hush",
        "_PROD_@@_CI_BOT_SECRET=hush",
        "--@.ci.Secret=hush",
        "--@.ci.bot.secret=hush",
        "--@.\"ci.bot\".secret=hush",
        "--@[ci].secret=hush",
        "--@.сборка.secret=hush",
        "--MkStorage.Auth.Tokens.ci.secret=hush",
        "--@@_CI_SECRET=hush",
        "--%prod.@.ci.secret=hush",
        "--%dev,prod.@.ci.secret=hush",
        "--%dev.@.other.secret=unused ; --@.ci.secret=hush",
        "--quarkus.profile=staging ; --%staging.@.ci.secret=hush",
        "--mkstorage.auth.required=true ; --@.ci.secret=hush",
        "--@.ci.secret=${AUTH_TOKENS_CI_SECRET} ; AUTH_TOKENS_CI_SECRET=hush",
        ".env < @@_CI_BOT_SECRET=hush",
        "application.yml < @: {ci: {secret: hush, read: }}",
        "application.yml < all: &all {read: '*'}~@: {ci: {<<: *all, secret: hush}}",
        "application.yml < '%prod': {@.ci.secret: hush}",
        "application.yaml < mkstorage: {auth: {tokens: {ci: {secret: hush}}}}",
        "application.properties < @.ci.secret=hush",
        "application-prod.yml < @.ci.secret: hush",
        "application-eu.yml < @.ci.secret: hush ; SPRING_PROFILES_ACTIVE=eu",
        "other.yml < @.ci.secret: hush ; --spring.config.name=other",
        "config/application.yml < @.ci.secret: hush",
        "config/application.yaml < @.ci.secret: hush",
        "config/application.properties < @.ci.secret=hush",
        "t.yml < @.ci.secret: hush ; QUARKUS_CONFIG_LOCATIONS=t.yml",
        "etc/t.properties < @.ci.Secret=hush ; --quarkus.config.locations=etc",
        "t.yml < @.ci.secret: hush ; --spring.config.location=classpath:/,file:./t.yml",
        "etc/application.yml < @.ci.secret: hush ; SPRING_CONFIG_ADDITIONAL_LOCATION=etc/",
        "etc/application.yml < @.ci.secret: hush ; SPRING_CONFIG_ADDITIONALLOCATION=etc/",
        "t.yml < @.ci.secret: hush ; application.yml < spring.config.import: t.yml",
        "--spring.config.location=optional:gone.yml ; @@_CI_SECRET=hush",
        "config/auth/application.yml < @.ci.secret: hush",
        "application-production.yml < @.ci.secret: other ; @@_CI_SECRET=hush",
      })
  void theseGiveOneToken(String settings) throws IOException {
    assertThat(tokens(settings)).map(Token::secrets).containsExactly(List.of("hush"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          @@_CI_BOT_READ=*                                    | tokens.ci-bot.secret
          @@_CI_BOT_SECRET=                                   | TOKENS_CI_BOT_SECRET
          @@_CI_SECRET=hush\uFFFD                             | tokens.ci.secret
          @@_SECRET=hush                                      | TOKENS_SECRET
          @@_CI_SECRET_FILE=hush                              | ci.secret-file is missing
          @@_CI_PASSWORD=hush                                 | TOKENS_CI_PASSWORD
          MKSTORAGE_AUTH_TOKEN_CI_SECRET=hush                 | ci.secret
          MKSTORGE_AUTH_TOKENS_CI_SECRET=hush                 | MKSTORGE_AUTH_TOKENS_CI_SECRET
          MK_STORAGE_AUTH_TOKENS_CI_SECRET=hush               | MK_STORAGE_AUTH_TOKENS_CI_SECRET
          MULTIKEY_AUTH_REQUIRED=true                         | MULTIKEY_AUTH_REQUIRED
          MKSTORAGE_AUTH_REQUIRED=true                        | mkstorage.auth.required
          MKSTORAGE_AUTH_REQUIRED=ture                        | mkstorage.auth.required
          _DEV_@@_CI_SECRET=hush                              | another profile
          SPRING_APPLICATION_JSON={"@.ci.secret":"hush"}      | SPRING_APPLICATION_JSON
          --auth.tokens.ci.secret=hush                        | auth.tokens.ci.secret
          --%production.@.ci.secret=hush                      | %production.mkstorage
          --@.ci=hush                                         | tokens.ci
          --@.ci.secret:hush==                                | tokens.ci.secret
          --@.ci.secret=${UNSET}                              | tokens.ci.secret
          --@.ci.secret=${unset}                              | tokens.ci.secret
          --@.ci.secret=hush-${CI_SECRET}                     | tokens.ci.secret
          --@.ci.secret=${EMPTY} ; EMPTY=                     | tokens.ci.secret
          --@.ci.secret=s ; --@.ci.read=* secret=hush         | tokens.ci.read
          .env < export @@_CI_SECRET=hush~export A=1          | TOKENS_CI_SECRET
          application.yml < @.ci.secret: #hush                | tokens.ci.secret
          application.yml < @.ci.secret: &hush                | tokens.ci.secret
          application.yml < @.ci.secret: *hush                | application.yml is not valid YAML
          application.yml < @.ci.secret: !hush x              | application.yml is not valid YAML
          application.yml < @.ci.secret: !!int {hush: 1}      | application.yml
          application.yml < @.ci.secret: {hush}               | tokens.ci.secret
          application.yml < @.ci.secret: [hush, hush2]        | tokens.ci.secret
          application.yml < @.ci.secret: off                  | tokens.ci.secret
          application.yml < @.ci: {secret:hush}               | tokens.ci
          application.yml < @.ci: {secret: a,hush}            | tokens.ci
          application.yml < @: {ci: }                         | tokens.ci
          application.yml < @: [hush]                         | mkstorage.auth.tokens
          application.yml < @: [{name: ci, secret: hush}]     | tokens[0].name
          application.yml < @.ci.secret=hush                  | mkstorage.auth.tokens
          application.yml < mkstorage: {auth.tokens.ci.secret: hush}~mkstorage: {} | tokens.ci.secret
          application.yml < server: {@.ci.secret: hush}       | server.mkstorage.auth.tokens.ci
          application.yml/readme < mounted                    | application.yml is a folder
          application.properties < mkstorage:~ auth:~  tokens:~   ci:~    secret: hush | in YAML
          config/application.yaml < a: 1~@.ci.secret: "hush   | line 2
          t.conf < @.ci.secret=hush ; --quarkus.config.locations=t.conf | t.conf
          --quarkus.config.locations=gone.yml                 | gone.yml, which does not exist
          --quarkus.config.locations=${UNSET}                 | quarkus.config.locations
          SMALLRYE_CONFIG_LOCATIONS=gone.yml                  | gone.yml, which does not exist
          --spring.config.location=gone.yml                   | spring.config.location
          --spring.config.additional-location=file:gone/      | spring.config.additional-location
          --spring.config.import=optional:configtree:tree/    | spring.config.import
          --spring.config.import=optional:file:t.conf[.yaml]  | spring.config.import
          --spring.config.location=optional:etc/*/            | spring.config.location
          application-production.yml < @.ci.secret: hush      | application-production.yml
          MKSTORAGE_STORAGE_ENGINE=jdbc ; --mkstorage.storage.url=jdbc:postgresql://h:1?password=hush | storage.url
          MKSTORAGE_STORAGE_ENGINE=jdbc ; --mkstorage.storage.url=jdbc:postgresql://h:1x/d?password=hush | storage.url
          MKSTORAGE_STORAGE_ENGINE=jdbc ; --mkstorage.storage.url=jdbc:postgresql:d?password=hush% | storage.url
          MKSTORAGE_STORAGE_ENGINE=jdbc ; --mkstorage.storage.url=jdbc:postgresql:${DB_NAME}?password=hush | storage.url
          """)
  void theseStopTheStartAndNameTheSettingButNotTheSecret(String settings, String named) {
    assertThatThrownBy(() -> tokens(settings))
        .isInstanceOf(ConfigurationException.class)
        .hasNoCause()
        .message()
        .containsIgnoringCase(named)
        .doesNotContain("hush");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @@_CI_SECRET=pa$$word                             | pa$word pa$$word
          @@_CI_SECRET=a${b}c                               | a${b}c
          @@_CI_SECRET=a${b                                 | a${b
          @@_CI_SECRET=a${b::c}d                            | a${b::c}d
          @@_CI_SECRET=a${b:c}d                             | acd a${b:c}d
          @@_CI_SECRET=a\\$b                                | a$b a\\$b
          @@_CI_SECRET=a\\b,c$                              | a\\b,c$
          .env < @@_CI_SECRET=a\\qb                         | aqb a\\qb
          application.yml < @.ci.secret: pa$$word           | pa$word pa$$word
          --@.ci.secret=${OTHER} ; OTHER=plain              | plain
          --@.ci.secret=x-${other} ; OTHER=pa$$word         | x-pa$word x-pa$$word
          --@.ci.secret=${OTHER} ; OTHER=a${b}c             | a${b}c
          --@.ci.secret=${UNSET:fallback}                   | fallback
          --@.ci.secret=${OTHER:${UNSET:x}} ; OTHER=plain   | plain
          """)
  void aSecretWorksAsTypedAndAsExpandedButTheNameOfAVariableIsNoSecret(
      String settings, String secrets) throws IOException {
    assertThat(tokens(settings).get(0).secrets()).containsExactly(secrets.split(" "));
  }

  @Test
  void aTokenIsPutTogetherFromSeveralSourcesAndTheStrongestWins() throws IOException {
    assertThat(
            tokens(
                "application.yml < @: {ci-bot: {secret: old, read: [a, b], write: [c, d]},"
                    + " A: {secret: upper, read: '*'}, a: {secret: lower}}"
                    + " ; @@_CI_BOT_SECRET=new ; --@.ci-bot.write=e ; @@_LIST_SECRET=listed"
                    + " ; @@_LIST_READ_0_=f ; @@_LIST_READ_1_=g ; --@.list.write[0]=h"))
        .map(Token::secrets, Token::read, Token::write)
        .containsExactly(
            tuple(List.of("upper"), List.of("*"), List.of()),
            tuple(List.of("lower"), List.of(), List.of()),
            tuple(List.of("new"), List.of("a", "b"), List.of("e")),
            tuple(List.of("listed"), List.of("f", "g"), List.of("h")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "OAUTH_TOKEN_CLIENT_SECRET=x ; GITHUB_AUTH_TOKEN=x ; MKSTORAGE_AUTH_SERVICE_HOST=x",
        "application.yml < mkstorage: {auth: {tokens: {}}}",
        "--%dev.@.ci.secret=hush ; --mkstorage.auth.required=false"
      })
  void theseLeaveTheServiceOpenOnPurpose(String settings) throws IOException {
    assertThat(tokens(settings)).isEmpty();
  }

  @Test
  void aNamedFileCountsForEverySettingAndYieldsToTheSourceThatNamesIt() throws IOException {
    SmallRyeConfig config =
        config(
            "t.yml < server: {port: 1, address: localhost} ; QUARKUS_CONFIG_LOCATIONS=t.yml"
                + " ; SERVER_PORT=2");
    assertThat(config.getValue("quarkus.http.host", String.class)).isEqualTo("localhost");
    assertThat(config.getValue("quarkus.http.port", Integer.class)).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {".env", "application.properties"})
  void aFileInUtf16StopsTheStart(String name) throws IOException {
    Files.writeString(
        folder.resolve(name), "mkstorage.auth.tokens.ci.secret=hush", StandardCharsets.UTF_16);

    assertThatThrownBy(() -> tokens("UNRELATED=1")).hasMessageContainingAll(name, "UTF-16");
  }
}
