package io.multikey.transfer.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.view.Content;
import io.multikey.document.Document;
import io.multikey.document.Passage;
import io.multikey.document.Syntax;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.transfer.read.Archive;
import io.multikey.transfer.read.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layers that an archive of a configuration repository makes.
 *
 * @param files the paths of those that went into them
 * @param passedOver how many did not
 */
public record Repository(SortedMap<String, Content> layers, Set<String> files, int passedOver) {
  /** The type of the items. */
  public static final String TYPE = "spring";

  public static final long MAX_UNPACKED = 1L << 30;
  private static final long MAX_LAYER_BYTES = 64 << 20;

  private static final int BYTES_PER_NAME = 60;
  private static final String BETWEEN_FILES = ", ";

  /** The memory is asked for each further amount, and may refuse it. */
  public static Repository read(
      Archive archive, @Nullable String searchPaths, Consumer<String> notes, LongConsumer memory) {
    List<String> paths = new ArrayList<>();
    archive.forEach(member -> paths.add(member.path()));
    List<String> shown = paths.stream().filter(path -> hiddenPart(path) == null).toList();
    SearchPaths folders = new SearchPaths(shown, searchPaths);
    Map<String, ConfigFile> files = new TreeMap<>();
    archive.forEach(
        member -> {
          String objection = objection(member, folders);
          if (objection != null) {
            notes.accept("Passed over " + objection);
          } else if (files.put(
                  member.path(), read(member, requireNonNull(folders.of(member.path())), memory))
              != null) {
            throw Upload.unreadable("The archive has " + Text.quote(member.path()) + " twice");
          }
        });
    if (files.isEmpty()) {
      throw Upload.unreadable(
          "The archive has no .yml, .yaml or .properties file to import"
              + paths.stream()
                  .filter(ConfigFile::hasExtension)
                  .findFirst()
                  .map(
                      path ->
                          hiddenPart(path) != null
                              ? ". "
                                  + Text.quote(path)
                                  + " is hidden, or its path is not relative to the repository"
                              : " in its root. Name the folders that have them as Spring's server"
                                  + " is told them, as in searchPaths=config,{application}")
                  .orElse(""));
    }
    SortedMap<String, Content> layers = new TreeMap<>();
    long bytes = 0;
    for (Map.Entry<TagList, Deque<Layering.Placed>> layer :
        Layering.of(List.copyOf(files.values()), notes, memory).entrySet()) {
      Content content = content(layer.getKey(), layer.getValue());
      long size = requireNonNull(content.value()).ref().size();
      bytes += size;
      Limits.check("What the archive makes", bytes, "bytes of layers", MAX_LAYER_BYTES);
      memory.accept(size);
      layers.put(ConfigFile.keyOf(layer.getKey()).text(), content);
    }
    return new Repository(layers, Set.copyOf(files.keySet()), paths.size() - files.size());
  }

  /**
   * Tests whether an item of an earlier import came from a file that this archive has too, in
   * whichever folder.
   */
  public Predicate<Item> supersedes() {
    Set<String> names = files.stream().map(Repository::nameOf).collect(Collectors.toSet());
    return item ->
        Stream.of(requireNonNullElse(item.details().name(), "").split(BETWEEN_FILES))
            .map(Repository::nameOf)
            .anyMatch(names::contains);
  }

  private static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  private static @Nullable String objection(Archive.Member member, SearchPaths folders) {
    String path = member.path();
    String hidden = hiddenPart(path);
    if (hidden != null) {
      return Text.quote(hidden)
          + (hidden.endsWith("/") ? " and all in it" : "")
          + ": it is hidden, or outside the repository";
    }
    if (member.contents() == null || !ConfigFile.hasExtension(path)) {
      return Text.quote(path)
          + (member.contents() == null
              ? ": it is a link, or no plain file"
              : ": only .yml, .yaml and .properties files are served");
    }
    SearchPaths.Folder folder = folders.of(path);
    if (folder == null) {
      return Text.quote(path) + ": its folder is not in searchPaths";
    }
    return ConfigFile.readings(path, folder).isEmpty()
        ? Text.quote(path) + ": it is in the folder of another application"
        : null;
  }

  /** The path as far as the first name that starts with a dot, or that macOS has added. */
  private static @Nullable String hiddenPart(String path) {
    Matcher hidden = Pattern.compile("(?:^|/)(?:\\.[^/]*+|__MACOSX)(?:/|$)|^/.*+").matcher(path);
    return hidden.find() ? path.substring(0, hidden.end()) : null;
  }

  private static ConfigFile read(
      Archive.Member member, SearchPaths.Folder folder, LongConsumer memory) throws IOException {
    long parsing = Document.memoryToRead(member.size());
    memory.accept(parsing);
    try (InputStream in = requireNonNull(member.contents()).open()) {
      Bytes bytes = new Bytes(in.readNBytes(Document.MAX_BYTES + 1));
      // Refuses a name that cannot be a tag.
      ConfigFile.readings(member.path(), folder).forEach(ConfigFile.Reading::tags);
      List<Passage> passages = Passage.of(bytes, ConfigFile.syntaxOf(member.path()));
      for (Passage passage : passages) {
        memory.accept(
            BYTES_PER_NAME
                + passage.text().length()
                + passage.names().stream().mapToLong(name -> BYTES_PER_NAME + name.length()).sum());
      }
      return new ConfigFile(member.path(), folder, passages);
    } catch (Refusal e) {
      throw e.at("The file " + Text.quote(member.path()));
    } finally {
      memory.accept(-parsing);
    }
  }

  private static Content content(TagList tags, Collection<Layering.Placed> documents) {
    List<Passage> passages = documents.stream().map(Layering.Placed::passage).toList();
    String files =
        documents.stream()
            .map(each -> each.file().path())
            .distinct()
            .collect(Collectors.joining(BETWEEN_FILES));
    try {
      Bytes text =
          Passage.joined(
              passages,
              documents.stream()
                  .anyMatch(each -> !each.lifted() && !each.passage().conditions().isEmpty()));
      String type =
          Passage.syntaxOf(passages) == Syntax.YAML ? "application/yaml" : "text/x-java-properties";
      return new Content(
          tags,
          new Details(files, null, TYPE),
          new ContentType(type + "; charset=utf-8"),
          Value.of(text),
          null);
    } catch (Refusal e) {
      throw e.at("The layer of " + Text.quote(files));
    }
  }
}
