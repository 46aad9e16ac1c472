package io.multikey.transfer.read;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * Finds the code page of text that is not UTF-8, or refuses to guess.
 *
 * <p>A page is likely if nearly all words that it gives are words of some language that it is for.
 * That tells the Latin pages apart, where the detector library is weak. Among those of other
 * scripts, which all give letters, the library's statistics decide.
 */
final class CodePages {
  private static final int SAMPLE_BYTES = 1 << 15;
  private static final int LONGEST_LINE = 400;

  /** The share of words that must be right, and how close a second page may come. */
  private static final double LIKELY = 0.85;

  private static final double CLOSE = 0.03;

  /** The library needs about so many bytes beyond ASCII. */
  private static final int TELLING_BYTES = 24;

  private static final List<String> WESTERN =
      List.of(
          "àâæçéèêëîïôœùûüÿ",
          "äöüßé",
          "áéíñóúü",
          "áàâãçéêíóôõú",
          "àèéìíòóù",
          "åäöéš",
          "æøåé",
          "áðéíóúýþæö",
          "àçèéíïòóúü");
  private static final List<String> CENTRAL =
      List.of(
          "ąćęłńóśźż",
          "áčďéěíňóřšťúůýž",
          "áäčďéíĺľňóôŕšťúýž",
          "áéíóöőúüű",
          "ăâîşţ",
          "čćđšž",
          "äöüßé");

  /** The pages of Windows come first, and the others count only if none of those is likely. */
  private static final List<Map<String, List<String>>> LATIN =
      List.of(
          Map.of(
              "windows-1252",
              WESTERN,
              "windows-1250",
              CENTRAL,
              "windows-1254",
              List.of("âçğıİîöşûü"),
              "windows-1257",
              List.of("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž")),
          Map.of(
              "IBM850", WESTERN, "x-MacRoman", WESTERN, "ISO-8859-2", CENTRAL, "IBM852", CENTRAL));

  private static final String CYRILLIC = "(?=\\p{IsCyrillic}++$)\\p{Lu}*+\\p{Ll}*+";
  private static final String CHINESE =
      "[\\p{IsHan}\\p{InCJKSymbolsAndPunctuation}\\uFF01-\\uFF5E\\p{Alpha}%s]++";

  /** Each with the library's names for it, and what a word is. */
  private static final List<Script> OTHERS =
      List.of(
          new Script("windows-1251", "WINDOWS-1251", CYRILLIC),
          new Script(
              "windows-31j", "SHIFT_JIS", CHINESE.replace("%s", "\\p{InHiragana}\\p{InKatakana}")),
          new Script("GB18030", "GB18030", CHINESE.replace("%s", "")),
          new Script("Big5", "BIG5", CHINESE.replace("%s", "")),
          new Script("x-windows-949", "EUC-KR", "[\\p{IsHangul}\\p{Alpha}]++"),
          new Script(
              "windows-1253", "WINDOWS-1253 ISO-8859-7", "(?=\\p{IsGreek}++$)\\p{Lu}*+\\p{Ll}*+"),
          new Script("windows-1255", "WINDOWS-1255 ISO-8859-8", "\\p{IsHebrew}++"),
          new Script("windows-1256", "", "\\p{InArabic}++"),
          new Script("KOI8-R", "KOI8-R", CYRILLIC),
          new Script("IBM866", "IBM866", CYRILLIC),
          new Script("EUC-JP", "EUC-JP", CHINESE.replace("%s", "\\p{InHiragana}\\p{InKatakana}")),
          new Script("x-windows-874", "TIS620 TIS-620", "\\p{IsThai}++"));

  /** With something beyond ASCII in it. */
  private static final Pattern WORD =
      Pattern.compile("(?<![\\p{Alpha}\\P{ASCII}])\\p{Alpha}*+\\P{ASCII}[\\p{Alpha}\\P{ASCII}]*+");

  /** Signs that stand around words, and those that may also stand between two. */
  private static final Pattern SIGNS =
      Pattern.compile("^[“‘«„¿¡€£¥©°•§×½¼¾±µ№]|[“”‘»€£¥©®™°²³ºª]$|[’–—…\\u00A0´]");

  /**
   * Among these are Spanish, Italian and the German of old Macs as windows-1250 would show them.
   */
  private static final Pattern NO_LATIN_WORD =
      Pattern.compile(
          "\\P{ASCII}{5}|ń[aeiou]|[^\\P{Alpha}aeiouyAEIOUYdDwW]ź|^[čŕ]$|^\\P{ASCII}{2,}$|\\p{Ll}[\\p{Lu}&&\\P{ASCII}]|\\p{L}[\\p{Lu}&&\\P{ASCII}]\\p{Ll}");

  private record Script(String charset, String detectedAs, String word) {}

  /**
   * @param right the share of its words that can be words
   * @param alike the share that can be words of one language
   */
  private record Guess(String charset, String text, double right, double alike) {}

  private CodePages() {}

  /**
   * @param evidence that it is not UTF-8, for the refusal
   */
  static Charset detect(Archive.Contents file, String evidence) throws IOException {
    byte[] sample = sample(file);
    List<Guess> tried = new ArrayList<>();
    for (Map<String, List<String>> pages : LATIN) {
      List<Guess> guesses =
          pages.keySet().stream()
              .sorted(
                  Comparator.comparing((String name) -> !name.endsWith("1252"))
                      .thenComparing(name -> name))
              .map(name -> latin(name, requireNonNull(pages.get(name)), sample))
              .toList();
      tried.addAll(guesses);
      List<Guess> best =
          best(
              best(
                  guesses.stream().filter(guess -> guess.right() >= LIKELY).toList(), Guess::right),
              Guess::alike);
      if (!best.isEmpty()) {
        return only(best, evidence);
      }
    }
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(sample);
    detector.dataEnd();
    boolean telling =
        IntStream.range(0, sample.length).filter(i -> sample[i] < 0).count() >= TELLING_BYTES;
    List<Guess> likely = new ArrayList<>();
    for (Script script : OTHERS) {
      Pattern word = Pattern.compile(script.word());
      Guess guess =
          guess(script.charset(), sample, each -> word.matcher(each).matches(), List.of());
      if (guess.right() >= LIKELY) {
        if (telling
            && List.of(script.detectedAs().split(" "))
                .contains(String.valueOf(detector.getDetectedCharset()))) {
          return Charset.forName(script.charset());
        }
        likely.add(guess);
      }
    }
    if (likely.isEmpty()) {
      throw unsure(tried, evidence);
    }
    return only(likely, evidence);
  }

  private static Guess latin(String charset, List<String> alphabets, byte[] sample) {
    List<Predicate<String>> languages =
        alphabets.stream()
            .<Predicate<String>>map(
                alphabet ->
                    word ->
                        word.chars()
                            .allMatch(
                                c ->
                                    c < 0x80
                                        || alphabet.indexOf(c) >= 0
                                        || alphabet.indexOf(Character.toLowerCase(c)) >= 0))
            .toList();
    return guess(
        charset,
        sample,
        word ->
            !NO_LATIN_WORD.matcher(word).find()
                && languages.stream().anyMatch(language -> language.test(word)),
        languages);
  }

  private static Guess guess(
      String charset, byte[] sample, Predicate<String> isWord, List<Predicate<String>> languages) {
    String text = new String(sample, Charset.forName(charset));
    List<List<String>> words =
        WORD.matcher(text)
            .results()
            .map(MatchResult::group)
            .distinct()
            .map(
                word ->
                    Stream.of(SIGNS.split(word))
                        .filter(part -> part.chars().anyMatch(c -> c >= 0x80))
                        .toList())
            .toList();
    ToDoubleFunction<Predicate<String>> share =
        test ->
            words.stream().filter(parts -> parts.stream().allMatch(test)).count()
                / (double) Math.max(1, words.size());
    return new Guess(
        charset,
        text,
        share.applyAsDouble(isWord),
        languages.stream().mapToDouble(share).max().orElse(0));
  }

  private static List<Guess> best(List<Guess> guesses, ToDoubleFunction<Guess> score) {
    double most = guesses.stream().mapToDouble(score).max().orElse(0);
    return guesses.stream().filter(guess -> score.applyAsDouble(guess) >= most - CLOSE).toList();
  }

  private static Charset only(List<Guess> likely, String evidence) {
    if (likely.stream().map(Guess::text).distinct().count() > 1) {
      throw unsure(likely, evidence);
    }
    return Charset.forName(likely.get(0).charset());
  }

  /** Shows the first line on which the first two differ. */
  private static Refusal unsure(List<Guess> guesses, String evidence) {
    Map<String, String> byText = new LinkedHashMap<>();
    guesses.forEach(guess -> byText.putIfAbsent(guess.text(), guess.charset()));
    List<List<String>> lines = byText.keySet().stream().map(text -> text.lines().toList()).toList();
    int line =
        IntStream.range(0, lines.get(0).size())
            .filter(
                i ->
                    lines.size() > 1
                        && i < lines.get(1).size()
                        && !lines.get(0).get(i).equals(lines.get(1).get(i)))
            .findFirst()
            .orElse(0);
    return Upload.unreadable(
        evidence
            + ", and no code page is certain. Add the one that reads right: "
            + byText.entrySet().stream()
                .limit(6)
                .map(
                    each ->
                        "charset="
                            + each.getValue()
                            + " gives "
                            + Text.quote(
                                excerpt(each.getKey().lines().skip(line).findFirst().orElse(""))))
                .collect(Collectors.joining("; "))
            + ". If the file is damaged UTF-8, add charset=utf-8&replaceDamaged=true");
  }

  private static String excerpt(String line) {
    return line.substring(
        Math.max(
            0,
            IntStream.range(0, line.length())
                    .filter(i -> line.charAt(i) >= 0x80)
                    .findFirst()
                    .orElse(0)
                - 15));
  }

  /**
   * The first lines that have a byte beyond ASCII. A long one is cut at a blank or a separator,
   * which is part of no character.
   */
  private static byte[] sample(Archive.Contents file) throws IOException {
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    boolean telling = false;
    try (InputStream in = new java.io.BufferedInputStream(file.open())) {
      for (int next = 0; next >= 0 && sample.size() < SAMPLE_BYTES; ) {
        next = in.read();
        if (next < 0
            || next == '\n'
            || next == '\r'
            || line.size() > (next < '0' ? LONGEST_LINE : SAMPLE_BYTES)) {
          line.write('\n');
          line.writeTo(telling ? sample : OutputStream.nullOutputStream());
          line.reset();
          telling = false;
        } else {
          line.write(next);
          telling |= next >= 0x80;
        }
      }
    }
    return sample.toByteArray();
  }
}
