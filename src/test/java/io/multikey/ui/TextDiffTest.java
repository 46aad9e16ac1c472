package io.multikey.ui;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Seeds;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TextDiffTest {
  @Test
  void anEditOfAnUntouchedTextGivesExactlyTheEditedText() {
    Seeds.each(
        300,
        random -> {
          String base = text(random);
          String mine = text(random);
          assertThat(TextDiff.join(base, mine, base)).isEqualTo(mine);
          assertThat(TextDiff.join(base, base, mine)).isEqualTo(mine);
          assertThat(TextDiff.between(base, mine).isEmpty()).isEqualTo(base.equals(mine));
        });
  }

  @Test
  void editsJoinUnlessTheyTouch() {
    assertThat(TextDiff.join("a\nb\nc\nd\n", "a\nb\nc\nD\nE\n", "0\r\n1\r\nb\r\nc\r\nd\r\n"))
        .isEqualTo("0\r\n1\r\nb\r\nc\r\nD\r\nE\r\n");
    assertThat(TextDiff.join("a\nb\n", "a\nB\n", "A\nb\n")).isNull();
    assertThat(TextDiff.join("a\n", "a\nmine\n", "a\ntheirs\n")).isNull();
  }

  @Test
  void aDifferenceHasTwoLinesAroundEachChange() {
    assertThat(TextDiff.between("1\n2\n3\n4\n5\n6\n7\n8\n9\n", "0\n1\n2\n3\n4\n5\n7\n8\n9\n"))
        .map(line -> line.kind() + " " + line.number() + " " + line.text())
        .containsExactly(
            "added 1 0",
            "same 2 1",
            "same 3 2",
            "gap 0 …",
            "same 5 4",
            "same 6 5",
            "removed 6 6",
            "same 7 7",
            "same 8 8");
  }

  private static String text(Random random) {
    return Stream.generate(() -> Seeds.pick(random, List.of("a\n", "b\n", "c", "\n")))
        .limit(random.nextInt(12))
        .collect(Collectors.joining());
  }
}
