package io.multikey.store.clickhouse;

import static java.util.Objects.requireNonNull;

import io.multikey.model.SectionName;
import io.multikey.store.Blob;
import io.multikey.store.BlobLedger;
import io.multikey.store.Failures;
import io.multikey.store.Holds;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The ledger of an engine without updates. Holders are rows of each commit. Leases are in memory,
 * since no other process uses the database, and only for suspects: blobs that may have no holder.
 * When the lease of a suspect ends, the section's rows decide, so a commit in doubt needs no care.
 */
final class ClickHouseLedger implements BlobLedger {
  /** Looks at a section's settled rows while no commit is under way. */
  interface Rows {
    void exclusively(SectionName section, Consumer<ClickHouseSnapshot> work);
  }

  /**
   * A blob that may have no holder.
   *
   * @param section known once a commit has tried to hold or release it
   */
  private record Suspect(State state, long keptUntil, @Nullable SectionName section) {
    static final Suspect CONDEMNED = new Suspect(State.CONDEMNED, 0, null);

    Suspect kept(Duration lease) {
      return new Suspect(state, System.currentTimeMillis() + lease.toMillis(), section);
    }

    /** What a drop lets go has no lease, and gets none. */
    Suspect renewed(Duration lease) {
      return keptUntil == 0 ? this : kept(lease);
    }

    boolean isDue() {
      return state != State.CONDEMNED && keptUntil < System.currentTimeMillis();
    }
  }

  private final ClickHouseChunks chunks;
  private final Rows rows;
  private final Map<Blob, Suspect> suspects = new ConcurrentHashMap<>();

  /** Condemns whatever an earlier process left without a holder. */
  ClickHouseLedger(ClickHouseChunks chunks, List<CommitMarker> markers, Rows rows) {
    this.chunks = chunks;
    this.rows = rows;
    Map<Long, CommitMarker> byId =
        markers.stream().collect(Collectors.toMap(CommitMarker::sectionId, marker -> marker));
    chunks.list("1").stream()
        .collect(Collectors.groupingBy(Blob::section))
        .forEach(
            (section, blobs) -> {
              CommitMarker marker = byId.get(section);
              Set<Long> held =
                  marker == null
                      ? Set.of()
                      : held(new ClickHouseSnapshot(chunks.client(), marker), blobs);
              blobs.stream()
                  .filter(blob -> !held.contains(blob.id()))
                  .forEach(blob -> suspects.put(blob, Suspect.CONDEMNED));
            });
  }

  /**
   * Takes note of a commit that is about to be tried, and refuses a blob that it can no longer
   * hold.
   */
  void note(SectionName section, Holds holds, Set<Long> heldBefore, Duration grace) {
    Suspect taken = new Suspect(State.TAKEN, 0, section);
    if (holds.cleared()) {
      chunks
          .list("section = " + section.id())
          .forEach(
              blob ->
                  suspects.merge(
                      blob,
                      taken,
                      (known, unused) -> known.state() == State.TAKEN ? taken : known));
    }
    holds
        .gained()
        .keySet()
        .forEach(
            id ->
                suspects.compute(
                    new Blob(section.id(), id),
                    (blob, known) -> {
                      boolean whole =
                          known == null
                              ? heldBefore.contains(id)
                              : known.state() == State.SEALED || known.state() == State.TAKEN;
                      if (!whole && holds.gained().getOrDefault(id, 0) > 0) {
                        throw Failures.uploadLost();
                      }
                      return taken.kept(grace);
                    }));
  }

  @Override
  public void open(Blob blob, Duration lease) {
    suspects.put(blob, new Suspect(State.WRITING, 0, null).kept(lease));
  }

  @Override
  public boolean seal(Blob blob) {
    Suspect now =
        suspects.computeIfPresent(
            blob,
            (unused, known) ->
                known.state() == State.WRITING
                    ? new Suspect(State.SEALED, known.keptUntil(), null)
                    : known);
    return now != null && now.state() == State.SEALED;
  }

  @Override
  public void renew(List<Blob> blobs, Duration lease) {
    blobs.forEach(blob -> suspects.computeIfPresent(blob, (unused, known) -> known.renewed(lease)));
  }

  @Override
  public void renewReleased(long section, Duration lease) {
    suspects.replaceAll(
        (blob, known) ->
            blob.section() == section && known.state() == State.TAKEN
                ? known.renewed(lease)
                : known);
  }

  @Override
  public void abandon(List<Blob> blobs) {
    blobs.forEach(
        blob ->
            suspects.computeIfPresent(
                blob, (unused, known) -> known.state() == State.TAKEN ? known : Suspect.CONDEMNED));
  }

  @Override
  public List<Blob> condemned(int limit) {
    Map<SectionName, List<Blob>> due = new HashMap<>();
    suspects.forEach(
        (blob, known) -> {
          if (known.isDue() && known.section() == null) {
            suspects.replace(blob, known, Suspect.CONDEMNED);
          } else if (known.isDue()) {
            due.computeIfAbsent(requireNonNull(known.section()), unused -> new ArrayList<>())
                .add(blob);
          }
        });
    due.forEach(
        (section, blobs) ->
            rows.exclusively(section, snapshot -> judge(blobs, held(snapshot, blobs))));
    return suspects.entrySet().stream()
        .filter(each -> each.getValue().state() == State.CONDEMNED)
        .map(Map.Entry::getKey)
        .limit(limit)
        .toList();
  }

  @Override
  public void forget(Blob blob) {
    suspects.remove(blob);
  }

  private void judge(List<Blob> blobs, Set<Long> held) {
    for (Blob blob : blobs) {
      suspects.computeIfPresent(
          blob,
          (unused, known) ->
              !known.isDue() ? known : held.contains(blob.id()) ? null : Suspect.CONDEMNED);
    }
  }

  private static Set<Long> held(ClickHouseSnapshot snapshot, List<Blob> blobs) {
    return snapshot.holders(blobs.stream().map(Blob::id).toList()).keySet();
  }
}
