package io.multikey.transfer;

import io.multikey.catalog.view.Precondition;
import io.multikey.model.Note;
import io.multikey.model.SectionName;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.read.Format;
import org.jspecify.annotations.Nullable;

/**
 * How to import a file.
 *
 * @param format null to recognise it from the content
 * @param charset null to take what the file says of itself, or else UTF-8
 * @param searchPaths the folders of a Spring repository beside its root
 * @param condition on the section, before the first row is written
 */
public record ImportRequest(
    SectionName section,
    @Nullable Format format,
    @Nullable String charset,
    FreeText.Split split,
    @Nullable String searchPaths,
    Precondition condition,
    boolean dryRun,
    Note note) {}
