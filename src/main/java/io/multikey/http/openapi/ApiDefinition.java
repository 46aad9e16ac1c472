package io.multikey.http.openapi;

import io.multikey.http.schema.DryRun;
import io.multikey.http.schema.Problem;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.model.SnapshotName;
import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.enums.SecuritySchemeType;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirementsSet;
import org.eclipse.microprofile.openapi.annotations.security.SecurityScheme;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The document's head, and the parts that several operations refer to by name. */
@OpenAPIDefinition(
    info =
        @Info(
            title = "Multikey",
            version = "2",
            description =
                """
                Stores values under sets of tags, and finds them by any subset of those tags.

                - A **section** is a namespace, created by its first write.
                - An **item** has a key, ordered tags, and a value of any bytes.
                - A **tag** is trimmed Unicode text in NFC. One of the form `name=value` is a **dimension**.
                - An **address** is a comma-separated list of tags in one path segment.

                Errors are RFC 9457 problems with a stable `code`. In `/v2`, an unknown parameter or JSON field is a 400.
                Every `GET` also answers `HEAD`. `X-Request-ID` is taken from the request or generated, and is returned and logged.
                A request line may have 64 kB, and a value 2 GiB (`mkstorage.limits.value-size`).
                A token is needed only where the service is set up with tokens.
                """),
    securitySets = {
      @SecurityRequirementsSet,
      @SecurityRequirementsSet(@SecurityRequirement(name = "bearer")),
      @SecurityRequirementsSet(@SecurityRequirement(name = "basic"))
    },
    tags = {
      @Tag(name = "Values", description = "Read and write bytes by address."),
      @Tag(
          name = "Layers",
          description = "Configuration merged from layers, and the coverage of contexts."),
      @Tag(
          name = "Spring Cloud Config",
          description = "The same layers, for Spring's, Quarkus's and Node's clients."),
      @Tag(name = "Items", description = "Read and write items by key."),
      @Tag(name = "Search", description = "Find and rank items."),
      @Tag(name = "Tags", description = "Count, complete, rename and remove tags."),
      @Tag(name = "Tag graph", description = "Aliases, implications, metadata and identifiers."),
      @Tag(name = "Sections", description = "Sizes, settings and conflicts."),
      @Tag(name = "Pins", description = "Addresses that no write may break."),
      @Tag(name = "Changes", description = "Follow a section."),
      @Tag(name = "History", description = "Read the past, name it, and roll back to it."),
      @Tag(name = "Import and export", description = "Move whole files in and out."),
      @Tag(
          name = "v1",
          description =
              "A drop-in for multikey-storage. A match is an item that carries all the tags of the"
                  + " address. Trailing commas are ignored, except with `force`."),
      @Tag(name = "Operations", description = "Health and metrics.")
    },
    components =
        @Components(
            securitySchemes = {
              @SecurityScheme(
                  securitySchemeName = "bearer",
                  type = SecuritySchemeType.HTTP,
                  scheme = "bearer",
                  description = "A token's secret, from `mkstorage.auth.tokens.NAME.secret`."),
              @SecurityScheme(
                  securitySchemeName = "basic",
                  type = SecuritySchemeType.HTTP,
                  scheme = "basic",
                  description = "A token's secret as the password.")
            },
            parameters = {
              @Parameter(
                  name = "section",
                  in = ParameterIn.PATH,
                  required = true,
                  schema = @Schema(implementation = SectionName.class)),
              @Parameter(
                  name = "key",
                  in = ParameterIn.PATH,
                  required = true,
                  description = "Percent-encoded.",
                  schema = @Schema(implementation = Key.class)),
              @Parameter(
                  name = "tag",
                  in = ParameterIn.PATH,
                  required = true,
                  description = "Percent-encoded.",
                  schema = @Schema(implementation = io.multikey.model.Tag.class)),
              @Parameter(
                  name = "name",
                  in = ParameterIn.PATH,
                  required = true,
                  schema = @Schema(implementation = SnapshotName.class)),
              @Parameter(
                  name = "address",
                  in = ParameterIn.PATH,
                  required = true,
                  description =
                      "Up to 256 tags, separated by commas. It is decoded once, so `%2C` separates"
                          + " too, while `+`, `;` and `%2F` are part of a tag. A tag with a comma"
                          + " or a leading quote goes in double quotes, as in CSV. An empty entry"
                          + " is a 400.",
                  schema = @Schema(type = SchemaType.STRING, example = "soup,lentil")),
              @Parameter(
                  name = "application",
                  in = ParameterIn.PATH,
                  required = true,
                  description = "Several may stand between commas.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "profiles",
                  in = ParameterIn.PATH,
                  required = true,
                  description = "Between commas; a later one wins.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "match",
                  in = ParameterIn.QUERY,
                  schema = @Schema(type = SchemaType.STRING, defaultValue = "unique")),
              @Parameter(
                  name = "by",
                  in = ParameterIn.QUERY,
                  description = "The dimension whose values are compared.",
                  schema = @Schema(type = SchemaType.STRING, defaultValue = "version")),
              @Parameter(
                  name = "prerelease",
                  in = ParameterIn.QUERY,
                  description = "Whether `match=latest` takes pre-releases too.",
                  schema = @Schema(type = SchemaType.BOOLEAN, defaultValue = "false")),
              @Parameter(
                  name = "q",
                  in = ParameterIn.QUERY,
                  description =
                      """
                      A query of up to 256 tags and 32 levels. Operators are upper case.

                      | Query | Means |
                      |---|---|
                      | `a b`, `a,b`, `a AND b` | both |
                      | `a OR b` | either; binds looser than AND |
                      | `NOT a`, `-a`, `NOT (a b)` | not |
                      | `"ice cream"` | a literal tag, with `""` for a quote |
                      | `pre*`, `os=*` | any tag with this prefix |
                      | `year>=2020`, also `>`, `<`, `<=` | a dimension compared in its order, or else as the operand suggests |
                      """,
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "include",
                  in = ParameterIn.QUERY,
                  description = "Adds each item's value.",
                  schema = @Schema(type = SchemaType.STRING, enumeration = "value")),
              @Parameter(
                  name = "wait",
                  in = ParameterIn.QUERY,
                  description = "Seconds to wait for a change.",
                  schema =
                      @Schema(
                          type = SchemaType.INTEGER,
                          minimum = "0",
                          maximum = "3600",
                          defaultValue = "0")),
              @Parameter(
                  name = "split",
                  in = ParameterIn.QUERY,
                  description =
                      "How free text splits. `any` splits at white space, commas and semicolons"
                          + " alike. In an import, `auto` chooses one separator for each column.",
                  schema =
                      @Schema(
                          type = SchemaType.STRING,
                          enumeration = {"auto", "any", "commas", "spaces", "semicolons", "bars"},
                          defaultValue = "auto")),
              @Parameter(
                  name = "force",
                  in = ParameterIn.QUERY,
                  description =
                      "Allows writing many items. Also takes `1`, `yes`, `on` and their"
                          + " opposites.",
                  schema = @Schema(type = SchemaType.BOOLEAN, defaultValue = "false")),
              @Parameter(
                  name = "dryRun",
                  in = ParameterIn.QUERY,
                  description = "Change nothing, and report what would happen.",
                  schema = @Schema(type = SchemaType.BOOLEAN, defaultValue = "false")),
              @Parameter(
                  name = "message",
                  in = ParameterIn.QUERY,
                  description = "Says why, in the feed and in history.",
                  schema = @Schema(type = SchemaType.STRING, maxLength = Limits.MESSAGE_LENGTH)),
              @Parameter(
                  name = "at",
                  in = ParameterIn.QUERY,
                  description =
                      "A revision, a time with its offset, or the name of a snapshot. One that is"
                          + " not kept is a 410.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "ttl",
                  in = ParameterIn.QUERY,
                  description =
                      "Seconds after which the item is deleted. Without it, the item does not"
                          + " expire.",
                  schema =
                      @Schema(type = SchemaType.INTEGER, minimum = "1", maximum = "999999999")),
              @Parameter(
                  name = "If-Match",
                  in = ParameterIn.HEADER,
                  description =
                      "A 412 unless the target has one of these ETags. Where no single item is the"
                          + " target, the section is.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "If-None-Match",
                  in = ParameterIn.HEADER,
                  description =
                      "If the target has one of these ETags, or with `*` exists at all, a read is a"
                          + " 304 and a write a 412.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "download",
                  in = ParameterIn.QUERY,
                  description =
                      "Sends `Content-Disposition: attachment`, with the item's name or else the"
                          + " last part of its key.",
                  schema = @Schema(type = SchemaType.BOOLEAN, defaultValue = "false")),
              @Parameter(
                  name = "If-Modified-Since",
                  in = ParameterIn.HEADER,
                  description = "A 304 if this is exactly the value's `Last-Modified`.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "Content-Digest",
                  in = ParameterIn.HEADER,
                  description =
                      "As `sha-256=:BASE64:`. A body with another is a 400 `digest-mismatch`."
                          + " `Repr-Digest` and `Content-MD5` are checked too.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "Content-Encoding",
                  in = ParameterIn.HEADER,
                  description = "Kept as the item's `contentEncoding`. The bytes are not decoded.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "Range",
                  in = ParameterIn.HEADER,
                  description = "One range, such as `bytes=0-1023`. Several give the whole value.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "If-Range",
                  in = ParameterIn.HEADER,
                  description = "Honour `Range` only if the value has this ETag or date.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Parameter(
                  name = "X-Request-ID",
                  in = ParameterIn.HEADER,
                  description = "Returned, and shown in every log line of the request.",
                  schema = @Schema(type = SchemaType.STRING))
            },
            headers = {
              @Header(
                  name = "ETag",
                  description =
                      "Names one representation of one item, or the section. It never repeats, even"
                          + " after a delete.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Header(
                  name = "Location",
                  description = "The URL of what was written.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Header(
                  name = "Content-Location",
                  description = "The item's URL.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Header(
                  name = "Last-Modified",
                  description =
                      "When the item last changed, once that is a minute ago, or 3 seconds for a"
                          + " value over 256 KiB. By address only such a value has one, and it is"
                          + " the section's.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Header(
                  name = "Repr-Digest",
                  description = "The SHA-256 of the whole value, as in RFC 9530.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Header(
                  name = "Content-Encoding",
                  description = "The item's `contentEncoding`.",
                  schema = @Schema(type = SchemaType.STRING)),
              @Header(
                  name = "Content-Range",
                  description = "The bytes sent and the size of the value.",
                  schema = @Schema(type = SchemaType.STRING))
            },
            requestBodies =
                @RequestBody(
                    name = "Value",
                    description =
                        "Any bytes, never parsed. The content type is stored with them; without one"
                            + " it is `application/octet-stream`.",
                    required = false,
                    content = {
                      @Content(
                          mediaType = "text/plain",
                          schema = @Schema(type = SchemaType.STRING),
                          example = "Simmer the lentils for 25 minutes."),
                      @Content(mediaType = "*/*", schema = @Schema(ref = "Bytes"))
                    }),
            responses = {
              @APIResponse(
                  name = "Value",
                  description = "The bytes, with the stored content type.",
                  headers = {
                    @Header(ref = "ETag"),
                    @Header(ref = "Last-Modified"),
                    @Header(ref = "Repr-Digest"),
                    @Header(ref = "Content-Encoding"),
                    @Header(ref = "Content-Location")
                  },
                  content = @Content(mediaType = "*/*", schema = @Schema(ref = "Bytes"))),
              @APIResponse(
                  name = "PartOfValue",
                  description = "The range that was asked for.",
                  headers = {@Header(ref = "ETag"), @Header(ref = "Content-Range")},
                  content = @Content(mediaType = "*/*", schema = @Schema(ref = "Bytes"))),
              @APIResponse(
                  name = "V1Value",
                  description = "The bytes, with the stored content type.",
                  headers = {@Header(ref = "ETag")},
                  content = @Content(mediaType = "*/*", schema = @Schema(ref = "Bytes"))),
              @APIResponse(
                  name = "NotModified",
                  description = "The client has this version already.",
                  headers = {@Header(ref = "ETag")}),
              @APIResponse(
                  name = "V1Ok",
                  description = "Done, or the report of a dry run.",
                  content = {
                    @Content(
                        mediaType = "text/plain",
                        schema = @Schema(type = SchemaType.STRING, enumeration = "OK")),
                    @Content(
                        mediaType = "application/json",
                        schema = @Schema(implementation = DryRun.class))
                  }),
              @APIResponse(
                  name = "NotFound",
                  description = "Nothing matches. For an address, the problem says what would.",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class),
                          example =
                              """
                              {"type": "about:blank", "title": "Not Found", "status": 404, "code": "not-found",
                               "detail": "No item carries all of 'soup,lentl'",
                               "unknownTags": ["lentl"], "didYouMean": {"lentl": ["lentil"]},
                               "suggestions": [{"address": ["soup"], "url": "/v2/sections/recipes/values/soup", "total": 2}],
                               "requestId": "5f0c2a9e-41d7-4863-9b1a-7c3e0d52f6a4"}\
                              """)),
              @APIResponse(
                  name = "Conflict",
                  description = "Several items match, or the write breaks a rule of the section.",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class),
                          example =
                              """
                              {"type": "about:blank", "title": "Conflict", "status": 409, "code": "ambiguous",
                               "detail": "Several items carry all of 'soup'",
                               "total": 2, "splitBy": ["leek", "lentil"],
                               "candidates": [{"key": "recipe:42", "tags": ["soup", "lentil"], "url": "/v2/sections/recipes/values/soup,lentil"},
                                 {"key": "recipe:43", "tags": ["soup", "leek"], "url": "/v2/sections/recipes/values/soup,leek"}],
                               "requestId": "5f0c2a9e-41d7-4863-9b1a-7c3e0d52f6a4"}\
                              """)),
              @APIResponse(
                  name = "Gone",
                  description =
                      "The log or the history no longer has it, or it was erased (`gone`).",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class))),
              @APIResponse(
                  name = "PreconditionFailed",
                  description = "`If-Match`, `If-None-Match` or `ifRevision` does not hold.",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class))),
              @APIResponse(
                  name = "RangeNotSatisfiable",
                  description = "The range starts beyond the value.",
                  headers = {@Header(ref = "Content-Range")},
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class))),
              @APIResponse(
                  name = "Problem",
                  description =
                      "Any other problem, such as bad input (400), no valid token (401) or a token"
                          + " without the right (403). See `code`.",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class))),
              @APIResponse(
                  name = "V1NotFound",
                  description =
                      "No match. The body is empty unless `Accept` names"
                          + " `application/problem+json`.",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class))),
              @APIResponse(
                  name = "V1Conflict",
                  description =
                      "Several matches, or a write against a rule. The body is empty unless"
                          + " `Accept` names `application/problem+json`.",
                  content =
                      @Content(
                          mediaType = ApiDefinition.PROBLEM,
                          schema = @Schema(implementation = Problem.class)))
            },
            schemas = {
              @Schema(
                  name = "Revision",
                  type = SchemaType.INTEGER,
                  format = "int64",
                  minimum = "0",
                  description = "Grows with each write to the section.",
                  example = "7"),
              @Schema(
                  name = "FreeText",
                  type = SchemaType.STRING,
                  description =
                      "Text in double quotes is one tag, with `\"\"` for a quote. The rest splits"
                          + " at commas if it has any, else at white space.",
                  example = "soup, red lentil")
            }))
public class ApiDefinition extends Application {
  static final String PROBLEM = "application/problem+json";
}
