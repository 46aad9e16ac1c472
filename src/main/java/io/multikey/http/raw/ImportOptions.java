package io.multikey.http.raw;

import io.multikey.http.WriteOptions;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Text;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.ImportRequest;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.Choices;
import io.multikey.transfer.rows.Dates;
import io.multikey.transfer.rows.Field;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that say how to read a file. */
@RegisterForReflection
public record ImportOptions(
    @QueryParam("format") @Parameter(description = "By default it is recognised from the content.")
        @Nullable Format format,
    @QueryParam("charset")
        @Parameter(
            description =
                "The file's encoding, such as `windows-1252`, where it is not recognised. The"
                    + " charset of a `text/*` content type also counts.")
        @Nullable String charset,
    @QueryParam("replaceDamaged")
        @DefaultValue("false")
        @Parameter(
            description =
                "Puts U+FFFD for each byte that is not in the file's encoding, and goes on.")
        boolean replaceDamaged,
    @QueryParam("sheet")
        @Parameter(
            description = "The sheet of a workbook; by default the first that is not hidden.")
        @Nullable String sheet,
    @QueryParam("path")
        @Parameter(
            description =
                "A JSON Pointer to the array of rows, or to a map of them. `/` is the whole file.",
            example = "/data/items")
        @Nullable String path,
    @QueryParam("columns")
        @Parameter(
            description =
                "What the file's own columns become: `key`, `url`, `tags`, `dimension`, `value`,"
                    + " `valueBase64`, `name`, `description`, `type`, `contentType`, `createdAt`,"
                    + " `updatedAt`, `expiresAt` or `ignore`.",
            example = "Book Id:key,Bookshelves:tags,Year:dimension,Notes:ignore")
        @Nullable String columns,
    @QueryParam("split") @DefaultValue("auto") @Parameter(ref = "split") FreeText.Split split,
    @QueryParam("dates")
        @Parameter(description = "How to read 01/02/2024, where no date in its column shows that.")
        Dates.@Nullable Order dates,
    @QueryParam("searchPaths")
        @Parameter(
            description =
                "With `format=spring`, the folders to read beside the root, between commas. Each"
                    + " may have `*` and `{application}`.")
        @Nullable String searchPaths,
    @QueryParam("preview")
        @DefaultValue("false")
        @Parameter(
            description =
                "Changes nothing, reads only the start of the file, and gives its first 20"
                    + " `items`.")
        boolean preview) {

  ImportRequest request(SectionName section, @Nullable String sentCharset, WriteOptions write) {
    if (searchPaths != null && format != Format.SPRING) {
      throw Refusal.badRequest("'searchPaths' goes with format=spring");
    }
    Choices choices =
        new Choices(
            Text.filled(charset) != null ? charset : sentCharset,
            replaceDamaged,
            Text.filled(sheet),
            Text.filled(path),
            Field.parse(columns),
            split,
            dates);
    return new ImportRequest(
        section,
        format,
        choices,
        Text.filled(searchPaths),
        write.precondition(),
        write.dryRun(),
        write.note());
  }
}
