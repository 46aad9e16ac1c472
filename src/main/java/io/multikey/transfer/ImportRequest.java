package io.multikey.transfer;

import io.multikey.catalog.view.Precondition;
import io.multikey.model.Note;
import io.multikey.model.SectionName;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.Choices;
import org.jspecify.annotations.Nullable;

/**
 * How to import a file.
 *
 * @param format null to recognise it from the content
 * @param searchPaths the folders of a Spring repository beside its root
 * @param condition on the section, before the first row is written
 */
public record ImportRequest(
    SectionName section,
    @Nullable Format format,
    Choices choices,
    @Nullable String searchPaths,
    Precondition condition,
    boolean dryRun,
    Note note) {}
