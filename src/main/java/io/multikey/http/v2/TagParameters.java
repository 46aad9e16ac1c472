package io.multikey.http.v2;

import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.graph.Identifier;
import io.multikey.catalog.search.Cloud;
import io.multikey.catalog.search.TagListing;
import io.multikey.catalog.view.Paging;
import io.multikey.model.Query;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.syntax.AddressSyntax;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that choose tags, and how to count and order them. */
@RegisterForReflection
public record TagParameters(
    @QueryParam("with")
        @Parameter(
            description = "An address. Lists the other tags of the items that carry all of it.")
        @Nullable String with,
    @QueryParam("prefix") @Parameter(description = "Only tags that start with this.")
        @Nullable String prefix,
    @QueryParam("identifier")
        @Parameter(description = "Only tags with this identifier, as `TYPE:VALUE`.")
        @Nullable String identifier,
    @QueryParam("minCount")
        @DefaultValue("0")
        @Parameter(
            description = "Drops rarer tags.",
            schema = @Schema(type = SchemaType.INTEGER, minimum = "0"))
        int minCount,
    @QueryParam("sort") @DefaultValue("count") @Parameter(description = "Ties in count go by name.")
        TagListing.Sort sort,
    @QueryParam("steps")
        @DefaultValue("" + Cloud.DEFAULT_STEPS)
        @Parameter(
            description = "The largest weight.",
            schema = @Schema(type = SchemaType.INTEGER, minimum = "1", maximum = "1000"))
        int steps,
    @QueryParam("distribution")
        @DefaultValue("log")
        @Parameter(description = "How counts map to weights.")
        Cloud.Distribution distribution) {
  TagListing listing(Query within, Paging paging) {
    String address = Text.filled(with);
    String named = Text.filled(identifier);
    return new TagListing(
        within,
        address == null ? TagList.EMPTY : AddressSyntax.parse(address),
        requireNonNullElse(Text.filled(prefix), "").stripLeading(),
        named == null ? null : Identifier.parse(named),
        minCount,
        sort,
        new Cloud(steps, distribution),
        paging);
  }
}
