package io.multikey.bench;

import io.multikey.testing.Seeds;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The workload. An item has a 256-byte value and 8 tags: a system, an architecture, an environment,
 * a region, and 4 of 50,000 words by Zipf's law. A query is 2 of an item's first four tags and its
 * 4 words, shuffled.
 */
final class Dataset {
  static final int QUERIES = 5000;

  private static final int WORDS = 50_000;
  private static final List<List<String>> DIMENSIONS =
      List.of(
          List.of("linux", "windows", "macos", "freebsd"),
          List.of("amd64", "arm64", "riscv"),
          List.of("prod", "staging", "dev"),
          IntStream.range(0, 20).mapToObj(i -> "region" + i).toList());

  final int size;
  final List<List<String>> items;
  final List<List<String>> queries;

  private final Random random = new Random(1);
  private final List<String> words = IntStream.range(0, WORDS).mapToObj(i -> "w" + i).toList();
  private final double[] zipf = new double[WORDS];
  private final Map<String, List<Integer>> carriers = new HashMap<>();
  private final Path folder;

  Dataset(int size, Path folder) throws IOException {
    this.size = size;
    this.folder = Files.createDirectories(folder);
    Arrays.setAll(zipf, i -> 1.0 / (i + 1));
    Arrays.parallelPrefix(zipf, Double::sum);
    items = Stream.generate(this::newItem).limit(size).toList();
    for (int i = 0; i < size; i++) {
      for (String tag : items.get(i)) {
        carriers.computeIfAbsent(tag, unused -> new ArrayList<>()).add(i);
      }
    }
    queries =
        random
            .ints(0, size)
            .distinct()
            .limit(Math.min(size, QUERIES))
            .mapToObj(this::queryFor)
            .toList();
  }

  static String value(int item) {
    return (item + ".").repeat(128).substring(0, 256);
  }

  Map<String, List<Integer>> carriers() {
    return carriers;
  }

  /** The items that carry all the tags, worked out without any of the systems measured. */
  List<Integer> matches(List<String> tags) {
    List<Integer> rarest =
        tags.stream()
            .map(tag -> carriers.getOrDefault(tag, List.of()))
            .min(Comparator.comparing(List::size))
            .orElseThrow();
    return rarest.stream().filter(item -> items.get(item).containsAll(tags)).toList();
  }

  Path csv() {
    return file(
        "items.csv",
        Stream.concat(
            Stream.of("key,tags,value"),
            IntStream.range(0, size)
                .mapToObj(i -> key(i) + "," + String.join(" ", items.get(i)) + "," + value(i))));
  }

  /** As long as the keys that the service makes itself. */
  static String key(int item) {
    return new UUID(item * 0x9E3779B97F4A7C15L, item).toString();
  }

  Path lookups() {
    return requests("lookups", queries.stream().map(Dataset::get));
  }

  /** Each round has a new query for every item, in a new random order. */
  Stream<List<String>> unseen(int rounds) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    return IntStream.range(0, rounds)
        .boxed()
        .flatMap(
            round -> {
              Collections.shuffle(order, random);
              return order.stream().map(this::queryFor);
            });
  }

  /** Two values of one dimension, which no item has together. */
  List<List<String>> exclusive() {
    return DIMENSIONS.stream().limit(3).map(values -> values.subList(0, 2)).toList();
  }

  /** Common tags that match a great many items, tags that exclude each other, and near misses. */
  List<List<String>> failing() {
    List<List<String>> failing = new ArrayList<>();
    for (List<String> query : queries) {
      List<String> tags = newItem();
      failing.add(
          switch (failing.size() % 4) {
            case 0 -> tags.subList(0, 2);
            case 1 -> tags.subList(0, 4);
            case 2 -> List.of("linux", "windows", tags.get(1));
            default -> Stream.concat(query.stream(), Stream.of(tags.get(7))).toList();
          });
    }
    return failing.stream().filter(query -> query.size() < 7 || matches(query).isEmpty()).toList();
  }

  /** Every twentieth request stores a new item. */
  Path mixed(int requests) {
    return requests(
        "mixed",
        IntStream.range(0, requests)
            .mapToObj(i -> i % 20 == 19 ? post(newItem()) : get(queries.get(i % queries.size()))));
  }

  Path requests(String name, Stream<String> lines) {
    return file(name + ".txt", lines);
  }

  static String get(List<String> tags) {
    return "GET /v1/bench/" + String.join(",", tags);
  }

  static String post(List<String> tags) {
    return "POST /v1/bench/" + String.join(",", tags);
  }

  List<String> newItem() {
    Stream<String> dimensions = DIMENSIONS.stream().map(values -> Seeds.pick(random, values));
    return Stream.concat(dimensions, Stream.generate(this::word).distinct().limit(4)).toList();
  }

  Path file(String name, Stream<String> lines) {
    try {
      return Files.write(folder.resolve(name), (Iterable<String>) lines::iterator);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String word() {
    int found = Arrays.binarySearch(zipf, random.nextDouble() * zipf[WORDS - 1]);
    return words.get(found >= 0 ? found : -found - 1);
  }

  private List<String> queryFor(int item) {
    List<String> query = new ArrayList<>(items.get(item).subList(0, 4));
    Collections.shuffle(query, random);
    query.subList(2, 4).clear();
    query.addAll(items.get(item).subList(4, 8));
    Collections.shuffle(query, random);
    return query;
  }
}
