package io.multikey.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Seeds;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ValueOrderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "VERSION: 1.2 < 1.9 < 1.10 = 1.10.0 = v1.10 = 1.10+build.5 < 2.0.0-rc.2 < 2.0.0-rc.10 <"
            + " 2.0.0 < 10.0.0 < 99999999999999999999",
        "VERSION: 1.0.dev1 < 1.0a1.dev2 < 1.0a1 < 1.0a1.post1 < 1.0b1 < 1.0rc2 < 1.0rc10 < 1.0 ="
            + " 1.0.Final = 1.0.RELEASE < 1.0.post1.dev1 < 1.0.post1 < 1.0.1",
        "VERSION: 1.0.0-1 < 1.0.0-SNAPSHOT < 1.0.0-alpha < 1.0.0-alpha.1 < 1.0.0-alpha.beta <"
            + " 1.0.0-beta.2 < 1.0.0-beta.11 < 1.0.0-rc2 < 1.0.0-rc10 < 1.0.0",
        "VERSION: 0 = 0.0 < 3.0.0.Alpha1 < 3.0.0.Beta2 < 3.0.0.M1 < 3.0.0.CR1 <"
            + " 3.0.0.BUILD-SNAPSHOT < 3.0.0.GA < 3.0.0.SP1 < 2022-11-28-preview < 2022-11-28",
        "NUMBER: -2 < -0.5 < 0 = -0 < .5 < 1.10 = 1.1 < 9 < 010 = 10 < 12345678901234567890 <"
            + " 12345678901234567891",
        "DATE: 2021-12-31 < 2022 = 2022-01 = 2022-01-01 < 2022-02 < 2022-12-06",
        "TEXT: 10 < 9 < B < a < \uFFFD < \uD83D\uDE00"
      })
  void valuesStandAsWritten(ValueOrder order, String chain) {
    String[] words = chain.split(" ");
    for (int i = 2; i < words.length; i += 2) {
      assertThat(Integer.signum(order.position(words[i]).compareTo(order.position(words[i - 2]))))
          .as("%s after %s", words[i], words[i - 2])
          .isEqualTo(words[i - 1].equals("=") ? 0 : 1);
    }
  }

  @Test
  void onlyWhatComesBeforeItsReleaseIsAPrerelease() {
    assertThat(Stream.of("1.0-rc1", "1.0.dev1", "1.0a1", "1.0.M2", "1-SNAPSHOT"))
        .allMatch(text -> ValueOrder.VERSION.position(text).prerelease());
    assertThat(
            Stream.of("1", "1.0.Final", "1.0.post1", "1.0+x-y", "9.4.51.v20230217", "2024-01-15"))
        .noneMatch(text -> ValueOrder.VERSION.position(text).prerelease());
    assertThat(Stream.of("", "latest", "1.x", "1..2", "1.", "-1", "1.0-", "1.0 beta", "\u0661"))
        .noneMatch(ValueOrder.VERSION::fits);
    assertThat(Stream.of("2022-13", "2022-02-30", "22", "2022-01-01T25:00"))
        .noneMatch(ValueOrder.DATE::fits);
  }

  @Test
  void aDimensionIsAVersionByItsLastWord() {
    assertThat(
            Stream.of(
                "version", "Version", "app-version", "app_version", "apiVersion", "k8s.version"))
        .allMatch(name -> ValueOrder.impliedBy(name) != null);
    assertThat(Stream.of("conversion", "versions", "version-name"))
        .allMatch(name -> ValueOrder.impliedBy(name) == null);
  }

  @ParameterizedTest
  @EnumSource(ValueOrder.class)
  void eachOrderIsTotalAndItsComparisonsAgreeWithIt(ValueOrder order) {
    List<String> parts =
        List.of(
            "0", "1", "01", "10", ".", ".", "-", "rc", "a", ".dev", ".post", "+", "2022", "-01",
            "-02-03", "T10:00", "Z");
    Seeds.each(
        2,
        random -> {
          List<String> values =
              Stream.generate(
                      () ->
                          Stream.generate(() -> Seeds.pick(random, parts))
                              .limit(1 + random.nextInt(6))
                              .collect(Collectors.joining()))
                  .limit(40_000)
                  .filter(order::fits)
                  .distinct()
                  .limit(150)
                  .sorted(Comparator.comparing(order::position))
                  .toList();
          assertThat(values).hasSizeGreaterThan(5);
          for (int i = 0; i < values.size(); i++) {
            Predicate<String> below = order.comparing(Query.Operator.BELOW, values.get(i));
            for (int j = 0; j < values.size(); j++) {
              int sign = order.position(values.get(j)).compareTo(order.position(values.get(i)));
              assertThat(j <= i ? sign <= 0 : sign >= 0)
                  .as("%s and %s", values.get(j), values.get(i))
                  .isTrue();
              assertThat(below.test(values.get(j))).isEqualTo(sign < 0);
            }
          }
        });
  }
}
