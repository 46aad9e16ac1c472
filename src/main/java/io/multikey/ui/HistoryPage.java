package io.multikey.ui;

import io.multikey.catalog.history.Revisions;
import io.multikey.catalog.history.Snapshots;
import io.multikey.catalog.view.Page;
import io.multikey.catalog.view.View;
import io.multikey.model.At;
import io.multikey.model.Change;
import io.multikey.model.Declaration;
import io.multikey.model.Head;
import io.multikey.model.JournalEntry;
import io.multikey.model.Note;
import io.multikey.model.Tag;
import io.multikey.syntax.AddressSyntax;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A section's revisions, newest first, and its snapshots.
 *
 * @param older the link to the revisions before these
 */
public record HistoryPage(
    Head head,
    List<Row> revisions,
    boolean newest,
    @Nullable String older,
    List<Named> snapshots,
    Pager snapshotPager) {
  private static final int SIZE = 20;
  private static final int CHANGES = 4;
  private static final int SNAPSHOTS = 15;

  /** The link and the route are null where history does not reach. */
  public record Row(
      long number,
      Moment at,
      Note note,
      List<Deed> deeds,
      boolean more,
      @Nullable String comparison,
      @Nullable String rollback) {}

  /** One change in words, and the item that it is about. */
  public record Deed(String text, @Nullable Anchor item) {}

  /** A snapshot, with the link that compares it with the present, and its routes. */
  public record Named(
      String name,
      long revision,
      Moment at,
      Note note,
      String comparison,
      String api,
      String rollback) {}

  static HistoryPage of(View view, SectionPaths place, long from, Trail trail) {
    List<Revisions.Revision> found = Revisions.downFrom(view, from, SIZE + 1, CHANGES);
    Page<JournalEntry.Named> snapshots = Snapshots.list(view, trail.paging(SNAPSHOTS));
    return new HistoryPage(
        view.head(),
        found.stream().limit(SIZE).map(each -> row(view.head(), place, each)).toList(),
        from >= view.head().revision(),
        found.size() > SIZE
            ? place.page("history").with("upTo", Long.toString(found.get(SIZE).number())).text()
            : null,
        snapshots.each(each -> named(place, each)),
        trail.pager(place.page("history"), snapshots, SNAPSHOTS));
  }

  public long oldest() {
    return head.journal().oldest();
  }

  private static Row row(Head head, SectionPaths place, Revisions.Revision revision) {
    long number = revision.number();
    long oldest = head.journal().oldest();
    return new Row(
        number,
        Moment.of(revision.at()),
        revision.note(),
        revision.changes().stream().map(change -> deed(place, change)).toList(),
        revision.more(),
        number > oldest ? place.comparison(number - 1, number) : null,
        number >= oldest && number < head.revision()
            ? place.rollback(new At.Revision(number), null)
            : null);
  }

  private static Deed deed(SectionPaths place, Change change) {
    return change.match(
        put -> new Deed("Wrote", new Anchor(Card.title(put.item()), place.item(put.item().key()))),
        delete -> new Deed("Deleted", new Anchor(delete.key().text(), place.item(delete.key()))),
        declare -> declared(declare.declaration(), "Pinned ", "Stated "),
        retract -> declared(retract.declaration(), "Unpinned ", "Withdrew "),
        drop -> new Deed("Dropped the section", null));
  }

  private static Deed declared(Declaration declaration, String ofPin, String ofLink) {
    return new Deed(
        declaration.match(
            configuration -> "Changed the settings",
            pin -> ofPin + AddressSyntax.print(pin.address()),
            link ->
                ofLink
                    + Stream.of(
                            link.statement().tag(),
                            link.statement().relation(),
                            link.statement().related())
                        .filter(Objects::nonNull)
                        .map(Tag::name)
                        .collect(Collectors.joining(" "))),
        null);
  }

  private static Named named(SectionPaths place, JournalEntry.Named snapshot) {
    String name = snapshot.name().text();
    return new Named(
        name,
        snapshot.point().revision(),
        Moment.of(snapshot.createdAt()),
        snapshot.note(),
        place.page("history").with("from", name).text(),
        place.api() + "/snapshots/" + name,
        place.rollback(new At.Name(snapshot.name()), null));
  }
}
