package io.multikey.ui;

import io.multikey.catalog.layers.Coverage;
import io.multikey.catalog.view.Dimension;
import io.multikey.catalog.view.IndexView;
import io.multikey.model.Dimensions;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Every combination of some dimensions' values. The last of them makes the columns.
 *
 * @param dimensions those in use, each with a link that adds it or takes it away
 * @param problem why there is no grid, though one was asked for
 */
public record CoveragePage(
    String over,
    String with,
    Asking asking,
    List<Choice> dimensions,
    @Nullable String problem,
    @Nullable Grid grid) {
  private static final int OFFERED = 30;

  /** A dimension to choose. */
  public record Choice(String name, String href, boolean chosen) {}

  /** The counts are of the cells. */
  public record Grid(
      List<String> columns, List<Row> rows, long found, long missing, long ambiguous) {}

  /** The label is empty if there is only one dimension. */
  public record Row(String label, List<Cell> cells) {}

  /** A link to the lookup. */
  public record Cell(String verdict, Anchor lookup) {}

  static List<String> names(String over) {
    return FreeText.parse(over).stream().map(name -> Dimensions.checked(name.name())).toList();
  }

  static CoveragePage of(
      IndexView view,
      SectionPaths place,
      String over,
      String with,
      Asking asking,
      Coverage.@Nullable Grid grid,
      @Nullable String problem) {
    List<String> chosen = problem == null ? names(over) : List.of();
    if (grid != null && !grid.unused().isEmpty()) {
      return of(
          view,
          place,
          over,
          with,
          asking,
          null,
          "No item has a tag that begins with " + Text.quote(grid.unused().get(0) + "="));
    }
    List<Choice> choices =
        Dimension.mostUsed(view, OFFERED).stream()
            .map(
                name -> {
                  List<String> other = new ArrayList<>(chosen);
                  if (!other.remove(name)) {
                    other.add(name);
                  }
                  return new Choice(
                      name,
                      asking
                          .addTo(
                              place
                                  .page("coverage")
                                  .with("over", FreeText.print(TagList.named(other)))
                                  .with("with", with))
                          .text(),
                      chosen.contains(name));
                })
            .toList();
    return new CoveragePage(
        over,
        with,
        asking,
        choices,
        problem,
        grid == null ? null : grid(place, asking, chosen.size(), grid.cells()));
  }

  private static Grid grid(
      SectionPaths place, Asking asking, int dimensions, List<Coverage.Cell> cells) {
    Map<List<Tag>, List<Cell>> rows = new LinkedHashMap<>();
    Set<String> columns = new LinkedHashSet<>();
    Map<Coverage.Verdict, Long> counts = new EnumMap<>(Coverage.Verdict.class);
    for (Coverage.Cell cell : cells) {
      int last = Math.min(dimensions, cell.address().size()) - 1;
      columns.add(cell.address().get(last).name());
      counts.merge(cell.verdict(), 1L, Long::sum);
      rows.computeIfAbsent(cell.address().subList(0, last), unused -> new ArrayList<>())
          .add(new Cell(Words.of(cell.verdict()), place.address(cell.address(), asking)));
    }
    return new Grid(
        List.copyOf(columns),
        rows.entrySet().stream()
            .map(row -> new Row(FreeText.print(row.getKey()), row.getValue()))
            .toList(),
        counts.getOrDefault(Coverage.Verdict.FOUND, 0L),
        counts.getOrDefault(Coverage.Verdict.MISSING, 0L),
        counts.getOrDefault(Coverage.Verdict.AMBIGUOUS, 0L));
  }
}
