package io.multikey.index;

import io.multikey.model.Limits;
import io.multikey.model.Rank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.roaringbitmap.RoaringBitmap;

/**
 * Ranks on bitmaps: a {@link Tally} gives the levels, and only the levels needed have rows read.
 */
final class Ranker {
  private record Place(Rank rank, int ordinal) {}

  private final BitmapIndex index;
  private final Evaluator evaluator;
  private final Ranking ranking;

  /** For each term of the ranking, the sorted vocabulary terms of its tags. */
  private final int[][] terms;

  private final int[] rowTerms = new int[Limits.TAGS];

  Ranker(BitmapIndex index, Evaluator evaluator, Ranking ranking) {
    this.index = index;
    this.evaluator = evaluator;
    this.ranking = ranking;
    this.terms =
        ranking.terms().stream()
            .map(tags -> tags.stream().mapToInt(index.vocabulary::find).sorted().toArray())
            .toArray(int[][]::new);
  }

  List<Ranked> after(Rank after, int limit) {
    RoaringBitmap entrants = evaluator.matches(ranking.within());
    Tally tally = new Tally();
    ranking.terms().forEach(tags -> tally.add(evaluator.carrying(entrants, tags)));
    List<Ranked> ranked = new ArrayList<>();
    for (int matched = Math.min(terms.length, after.matched());
        matched > 0 && ranked.size() < limit;
        matched--) {
      for (Place place :
          best(tally.exactly(matched, entrants), matched, after, limit - ranked.size())) {
        ranked.add(new Ranked(Row.hit(index.row(place.ordinal()), index.vocabulary), place.rank()));
      }
    }
    return ranked;
  }

  private List<Place> best(RoaringBitmap level, int matched, Rank after, int limit) {
    Comparator<Place> order = Comparator.comparing(Place::rank);
    PriorityQueue<Place> worstFirst = new PriorityQueue<>(order.reversed());
    evaluator.forEach(
        level,
        ordinal -> {
          // Ordinals rise with age, so a later one only wins with a smaller distance.
          int toBeat =
              worstFirst.size() < limit
                  ? Integer.MAX_VALUE
                  : worstFirst.element().rank().distance();
          int distance = toBeat == 0 || !ranking.positional() ? 0 : distance(index.row(ordinal));
          if (distance >= toBeat) {
            return;
          }
          Rank rank = new Rank(matched, distance, Row.id(index.row(ordinal)));
          if (rank.compareTo(after) > 0) {
            worstFirst.add(new Place(rank, ordinal));
            if (worstFirst.size() > limit) {
              worstFirst.remove();
            }
          }
        });
    return worstFirst.stream().sorted(order).toList();
  }

  private int distance(byte[] row) {
    Row in = new Row(row);
    int size = in.next();
    for (int i = 0; i < size; i++) {
      rowTerms[i] = in.next();
    }
    int distance = 0;
    for (int wanted = 0; wanted < terms.length; wanted++) {
      int[] any = terms[wanted];
      for (int i = 0; i < size; i++) {
        if (any.length == 1 ? any[0] == rowTerms[i] : Arrays.binarySearch(any, rowTerms[i]) >= 0) {
          distance += Math.abs(wanted - i);
          break;
        }
      }
    }
    return distance;
  }
}
