package io.multikey.http.schema;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.transfer.ImportReport;
import io.multikey.transfer.json.PinJson;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A refusal as programs see it. */
@Schema(
    description =
        "An RFC 9457 problem. The fields after `requestId` come only with the codes that they"
            + " explain.",
    example =
        """
        {"type": "about:blank", "title": "Bad Request", "status": 400, "code": "limit-exceeded",
         "detail": "The batch has 1001 operations; the limit is 1000", "requestId": "5f0c2a9e-41d7-4863-9b1a-7c3e0d52f6a4"}\
        """)
@RegisterForReflection
public record Problem(
    String type,
    String title,
    int status,
    ErrorCode code,
    @Schema(description = "Names the cause.") String detail,
    @Nullable String requestId,
    @Schema(description = "The index of the refused operation in a batch.")
        @Nullable Integer operation,
    @Schema(description = "Where a query's syntax fails.") @Nullable Integer position,
    @Schema(description = "Where a document's syntax fails, from 1.") @Nullable Integer line,
    @Nullable Integer column,
    @Schema(description = "The JSON Pointer of the setting that a merge fails on.")
        @Nullable String path,
    @Nullable Long total,
    @JsonUnwrapped @Nullable Choices choices,
    @JsonUnwrapped @Nullable NearMisses nearMisses,
    @Nullable ItemRef other,
    @Nullable List<ItemRef> items,
    @Nullable List<PinJson> pins,
    @Nullable List<LinkReply> links,
    @Nullable List<Tag> tags,
    @Nullable List<Tag> cycle,
    @Schema(ref = "Revision") @Nullable Long revision,
    @Schema(description = "The counts of an import that stopped partway.")
        ImportReport.@Nullable Progress progress) {
  /** Goes out as the header. */
  public static final Fact<String> ETAG = new Fact<>("etag");

  public static final Fact<Choices> CHOICES = new Fact<>("choices");
  public static final Fact<NearMisses> NEAR_MISSES = new Fact<>("near misses");

  /** The ways out of an ambiguous address. */
  public record Choices(
      @Schema(description = "The tags that best divide the matches.") List<Tag> splitBy,
      @Schema(description = "Matches, each with a URL that returns its value.", maxItems = 10)
          List<Candidate> candidates) {}

  /** One of several matches. */
  public record Candidate(@JsonUnwrapped ItemRef item, String url) {}

  /** What would match, where an address does not. */
  public record NearMisses(
      List<Tag> unknownTags,
      @Schema(description = "Near spellings of each unknown tag.")
          Map<String, List<Tag>> didYouMean,
      @Schema(description = "Addresses that match after dropping the fewest tags.")
          List<Suggestion> suggestions) {}

  /** A part of an address, and how many items carry it. */
  public record Suggestion(TagList address, String url, long total) {}

  public static Problem of(Refusal refusal, @Nullable String requestId) {
    int status = refusal.code().status();
    return new Problem(
        "about:blank",
        HttpResponseStatus.valueOf(status).reasonPhrase(),
        status,
        refusal.code(),
        refusal.detail(),
        requestId,
        refusal.fact(Fact.OPERATION).orElse(null),
        refusal.fact(Fact.POSITION).orElse(null),
        refusal.fact(Fact.LINE).orElse(null),
        refusal.fact(Fact.COLUMN).orElse(null),
        refusal.fact(Fact.PATH).orElse(null),
        refusal.fact(Fact.TOTAL).orElse(null),
        refusal.fact(CHOICES).orElse(null),
        refusal.fact(NEAR_MISSES).orElse(null),
        refusal.fact(Fact.OTHER).map(ItemRef::of).orElse(null),
        each(refusal.fact(Fact.ITEMS), ItemRef::of),
        each(refusal.fact(Fact.PINS), PinJson::of),
        each(refusal.fact(Fact.LINKS), LinkReply::of),
        refusal.fact(Fact.TAGS).orElse(null),
        refusal.fact(Fact.CYCLE).orElse(null),
        refusal.fact(Fact.REVISION).orElse(null),
        refusal.fact(ImportReport.PROGRESS).orElse(null));
  }

  private static <T, R> @Nullable List<R> each(Optional<List<T>> fact, Function<T, R> show) {
    return fact.map(list -> list.stream().map(show).toList()).orElse(null);
  }
}
