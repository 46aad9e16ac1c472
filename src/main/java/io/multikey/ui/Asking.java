package io.multikey.ui;

import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.http.MatchOptions;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A kind of match and its parameters, as a form has them. A form also sends those of the kinds that
 * are not chosen.
 */
@RegisterForReflection
public record Asking(
    @QueryParam("match") @DefaultValue("unique") String match,
    @QueryParam("by") @Nullable String by,
    @QueryParam("prerelease") @Nullable String prerelease,
    @QueryParam("q") @Nullable String q) {
  static final Asking MERGED = new Asking("merged", null, null, null);

  /** A kind of match in the form's list. */
  public record Choice(String word, String label) {}

  static Asking of(Match kind) {
    return new Asking(Words.of(kind), null, null, null);
  }

  static List<Asking> kinds() {
    return Stream.of(
            Stream.of(MERGED), Stream.of(Match.onV2()).map(Asking::of), Stream.of(of(Match.SOLE)))
        .flatMap(some -> some)
        .toList();
  }

  public List<Choice> choices() {
    return kinds().stream().map(kind -> new Choice(kind.match, kind.label())).toList();
  }

  /** Null for the merged document. */
  @Nullable Selector selector() {
    return isMerged() ? null : options().selector(kind());
  }

  boolean isMerged() {
    return match.equals(MERGED.match);
  }

  Match kind() {
    return Words.parse("Unless it is merged, match", match, Match.values());
  }

  String label() {
    return isMerged()
        ? "Merged: all layers within them"
        : switch (kind()) {
          case UNIQUE -> "Unique: the one with all of them";
          case EXACT -> "Exact: these and no others";
          case BEST -> "Best: the most of them";
          case SPECIFIC -> "Specific: the closest within them";
          case LATEST -> "Latest: the highest version with all";
          case NEWEST -> "Newest: the last created with all";
          case SOLE -> "As on /v1: the only one with all";
        };
  }

  /** Adds the parameters, which are the same for a page and for /v2. */
  Href addTo(Href href) {
    MatchOptions options = options();
    return href.with("match", match.equals(Words.of(Match.UNIQUE)) ? null : match)
        .with("by", options.by())
        .with("prerelease", options.prerelease())
        .with("q", options.q());
  }

  private MatchOptions options() {
    boolean latest = match.equals(Words.of(Match.LATEST));
    return new MatchOptions(
        latest ? Text.filled(by) : null,
        latest ? Text.filled(prerelease) : null,
        latest || match.equals(Words.of(Match.NEWEST)) ? Text.filled(q) : null);
  }
}
