package io.multikey.transfer.spring;

import io.multikey.document.Passage;
import io.multikey.model.Limits;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Sorts the documents of a repository into layers, one for each set of tags, since two with the
 * same tags would be unordered.
 *
 * <p>A document that a profile activates goes into that profile's layer. That lifts it: Spring
 * ranks it with its file, below the rest of that file and below more specific files. Where this
 * could change an answer, the document stays in its file's layer, in which a merge still applies it
 * only under that profile.
 */
final class Layering {
  /** A file's document, for one reading of the file's name. */
  record Placed(ConfigFile file, Passage passage, ConfigFile.Reading reading, boolean lifted) {}

  private static final int MAX_DOCUMENTS = 200_000;
  private static final int BYTES_PER_DOCUMENT = 600;
  private static final int BYTES_PER_NAME = 100;

  private final Map<TagList, Deque<Placed>> layers = new HashMap<>();
  private final Consumer<String> notes;

  /** What is set by the documents that stayed. All of them are stronger than the one in hand. */
  private final Map<ConfigFile.Reading, Set<String>> set = new HashMap<>();

  private final Map<ConfigFile.Reading, Set<String>> setForAnyApplication = new HashMap<>();

  /** The names that a document for a profile sets. No other can be contested. */
  private final Set<String> atStake = new HashSet<>();

  private final LongConsumer memory;
  private long placed;

  private Layering(Consumer<String> notes, LongConsumer memory) {
    this.notes = notes;
    this.memory = memory;
  }

  /** The documents of each layer, weakest first. */
  static Map<TagList, Deque<Placed>> of(
      List<ConfigFile> files, Consumer<String> notes, LongConsumer memory) {
    Layering layering = new Layering(notes, memory);
    List<Placed> all = new ArrayList<>();
    for (ConfigFile file : files.stream().sorted(ConfigFile.WEAKEST_FIRST).toList()) {
      for (ConfigFile.Reading reading : ConfigFile.readings(file.path(), file.folder())) {
        for (Passage passage : file.passages()) {
          layering.count(Math.max(1, passage.profiles().size()));
          all.add(new Placed(file, passage, reading, false));
        }
      }
      file.passages().stream()
          .filter(passage -> !passage.profiles().isEmpty())
          .forEach(passage -> layering.atStake.addAll(passage.names()));
    }
    all.sort(
        Comparator.<Placed, Boolean>comparing(each -> each.reading().profile() != null)
            .thenComparing(each -> each.reading().application() != null));
    Collections.reverse(all);
    all.forEach(layering::place);
    return layering.layers;
  }

  private void place(Placed document) {
    ConfigFile.Reading reading = document.reading();
    List<String> profiles = document.passage().profiles();
    Optional<String> contested = profiles.isEmpty() ? Optional.empty() : contested(document);
    if (!profiles.isEmpty() && contested.isEmpty()) {
      for (String profile : profiles) {
        TagList tags =
            TagList.copyOf(new TreeSet<>(reading.tags().plus(reading.withProfile(profile).tags())));
        add(tags, new Placed(document.file(), document.passage(), reading, true));
      }
      return;
    }
    contested.ifPresent(
        name ->
            notes.accept(
                "The document for "
                    + String.join(", ", profiles)
                    + " in "
                    + Text.quote(document.file().path())
                    + " stays in the layer "
                    + Text.quote(ConfigFile.keyOf(reading.tags()).text())
                    + ", since Spring lets another override its "
                    + Text.quote(name)));
    add(reading.tags(), document);
    List<String> names = document.passage().names().stream().filter(atStake::contains).toList();
    if (!names.isEmpty()) {
      memory.accept((long) BYTES_PER_NAME * names.size());
      set.computeIfAbsent(reading, unused -> new HashSet<>()).addAll(names);
      setForAnyApplication
          .computeIfAbsent(reading.shared(), unused -> new HashSet<>())
          .addAll(names);
    }
  }

  private void count(int documents) {
    placed += documents;
    Limits.check(
        "The repository",
        placed,
        "documents so far, counted once for each layer that they go into",
        MAX_DOCUMENTS);
    memory.accept((long) BYTES_PER_DOCUMENT * documents);
  }

  /** A name that it shares with a document which it would be lifted above. */
  private Optional<String> contested(Placed document) {
    ConfigFile.Reading reading = document.reading();
    List<Set<String>> stronger = new ArrayList<>();
    stronger.add(
        (reading.application() == null ? setForAnyApplication : set)
            .getOrDefault(reading, Set.of()));
    if (reading.application() != null && reading.profile() == null) {
      document
          .passage()
          .profiles()
          .forEach(
              profile ->
                  stronger.add(set.getOrDefault(reading.shared().withProfile(profile), Set.of())));
    }
    return document.passage().names().stream()
        .filter(name -> stronger.stream().anyMatch(names -> names.contains(name)))
        .min(Text::compare);
  }

  private void add(TagList tags, Placed document) {
    layers.computeIfAbsent(tags, unused -> new ArrayDeque<>()).addFirst(document);
  }
}
