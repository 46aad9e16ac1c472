package io.multikey.http;

import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.view.Dimension;
import io.multikey.model.Dimensions;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.syntax.QueryParser;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that go with some kinds of match. */
@RegisterForReflection
public record MatchOptions(
    @QueryParam("by") @Parameter(ref = "by") @Nullable String by,
    @QueryParam("prerelease") @Parameter(ref = "prerelease") @Nullable String prerelease,
    @QueryParam("q") @Parameter(ref = "q") @Nullable String q) {

  public static MatchOptions of(Parameters parameters) {
    return new MatchOptions(
        parameters.text("by"), parameters.text("prerelease"), parameters.text("q"));
  }

  /** Refuses a parameter that this kind would ignore. */
  public Selector selector(Match match) {
    if (match != Match.LATEST && (by != null || prerelease != null)) {
      throw Refusal.badRequest("'by' and 'prerelease' go with match=latest only");
    }
    if (q != null && match != Match.LATEST && match != Match.NEWEST) {
      throw Refusal.badRequest("'q' goes with match=latest and match=newest only");
    }
    return new Selector(
        match,
        dimension(by),
        prerelease != null && Parameters.flag("prerelease", prerelease),
        q == null ? Query.all() : QueryParser.parse(q));
  }

  /** What the parameter {@code by} names. */
  public static String dimension(@Nullable String by) {
    return by == null ? Dimension.USUAL : Dimensions.checked(by);
  }
}
