package io.multikey.catalog.memory;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cache of short byte strings, each under an owner and an id. They lie in a few large arrays that
 * are used over and over, so that a million of them give a collector nothing to trace or to copy.
 *
 * <p>When room is needed, a slab that is half waste is packed. If there is none, the oldest keeps
 * only what was read since it was last filled.
 */
public final class Slabs {
  /** Of a string. */
  public static final int LARGEST = Short.MAX_VALUE;

  /** With its header, the array fills the smallest region of G1. */
  private static final int SLAB = (1 << 20) - 64;

  /** An address counts units of this size: first the slab's number, then the place in it. */
  private static final int UNIT = 8;

  private static final int PLACE_BITS = 17;
  private static final int MOST_SLABS = 1 << (Integer.SIZE - 1 - PLACE_BITS);

  // The offsets within a cell, which begins with its owner.
  private static final int ID = 8;
  private static final int LENGTH = 16;
  private static final int STATE = 18;
  private static final int STRING = 19;

  private static final byte DEAD = 0;
  private static final byte UNREAD = 1;
  private static final byte READ = 2;

  private static final class Slab {
    private final ByteBuffer cells = ByteBuffer.allocate(SLAB);
    private final int number;
    private int end;
    private int live;

    Slab(int number) {
      this.number = number;
    }

    int address(int cell) {
      return number << PLACE_BITS | cell / UNIT;
    }

    int sizeAt(int cell) {
      return sizeFor(cells.getShort(cell + LENGTH));
    }

    int hashAt(int cell) {
      return hash(cells.getLong(cell), cells.getLong(cell + ID));
    }
  }

  private final MemoryBudget budget;
  private final Reservation memory;

  @GuardedBy("this")
  private final AddressTable table = new AddressTable();

  @GuardedBy("this")
  private final List<@Nullable Slab> byNumber = new ArrayList<>();

  /** The last is being filled. */
  @GuardedBy("this")
  private final Deque<Slab> oldestFirst = new ArrayDeque<>();

  @GuardedBy("this")
  private long limit;

  /** It takes only what the budget has free, and gives way in a shortage. */
  public Slabs(long limit, MemoryBudget budget) {
    this.limit = limit;
    this.budget = budget;
    this.memory = budget.reserve("the value cache");
    budget.onShortage(this::free);
  }

  /** A copy of the string. */
  public synchronized byte @Nullable [] get(long owner, long id) {
    int address = find(owner, id);
    if (address < 0) {
      return null;
    }
    ByteBuffer cells = slabAt(address).cells;
    int cell = cellAt(address);
    cells.put(cell + STATE, READ);
    byte[] string = new byte[cells.getShort(cell + LENGTH)];
    cells.get(cell + STRING, string);
    return string;
  }

  /** Unlike {@link #get}, this does not keep it any longer. */
  public synchronized boolean has(long owner, long id) {
    return find(owner, id) >= 0;
  }

  /** Replaces any string that is there, even if there is no room for the new one. */
  public synchronized void put(long owner, long id, byte[] string) {
    remove(owner, id);
    int size = sizeFor(string.length);
    Slab last = oldestFirst.peekLast();
    Slab slab =
        string.length > LARGEST ? null : last != null && last.end + size <= SLAB ? last : next();
    if (slab != null) {
      int cell = slab.end;
      slab.cells.putLong(cell, owner).putLong(cell + ID, id);
      slab.cells.putShort(cell + LENGTH, (short) string.length).put(cell + STATE, UNREAD);
      slab.cells.put(cell + STRING, string);
      slab.end += size;
      slab.live += size;
      table.add(hash(owner, id), slab.address(cell));
    }
  }

  public synchronized void remove(long owner, long id) {
    int address = find(owner, id);
    if (address >= 0) {
      kill(slabAt(address), cellAt(address));
    }
  }

  /** Removes all that this owner has. Others can go on between one slab and the next. */
  public void removeAll(long owner) {
    for (Slab slab : slabs()) {
      synchronized (this) {
        for (int cell = 0; cell < slab.end; cell += slab.sizeAt(cell)) {
          if (slab.cells.getLong(cell) == owner) {
            kill(slab, cell);
          }
        }
        if (slab.live == 0 && oldestFirst.contains(slab)) {
          drop(slab);
        }
      }
    }
  }

  /** About how many more bytes it can take without pushing anything out, less a margin. */
  public synchronized long room() {
    return Math.max(0, growth() - 2L * SLAB);
  }

  public synchronized void limitTo(long bytes) {
    limit = bytes;
    free(sizeInBytes() - limit);
  }

  public synchronized long sizeInBytes() {
    return (long) SLAB * oldestFirst.size() + table.sizeInBytes();
  }

  private synchronized List<Slab> slabs() {
    return List.copyOf(oldestFirst);
  }

  private synchronized void free(long bytes) {
    long target = sizeInBytes() - bytes;
    while (sizeInBytes() > target && !oldestFirst.isEmpty()) {
      drop(oldestFirst.getFirst());
    }
  }

  @GuardedBy("this")
  private long growth() {
    long allowed = Math.min(limit - sizeInBytes(), budget.free() - budget.limit() / 10);
    // The table may double meanwhile.
    return Math.min(allowed - table.sizeInBytes(), (long) (MOST_SLABS - oldestFirst.size()) * SLAB);
  }

  /** One with room for any string, or null if it can have none at all. */
  @GuardedBy("this")
  private @Nullable Slab next() {
    Slab slab = oldestFirst.stream().min(Comparator.comparingInt(each -> each.live)).orElse(null);
    if (slab != null && slab.live <= SLAB / 2) {
      pack(slab, UNREAD);
    } else if (growth() >= SLAB) {
      if (!byNumber.contains(null)) {
        byNumber.add(null);
      }
      slab = new Slab(byNumber.indexOf(null));
      byNumber.set(slab.number, slab);
    } else if (slab != null) {
      slab = oldestFirst.getFirst();
      pack(slab, READ);
    } else {
      return null;
    }
    oldestFirst.remove(slab);
    oldestFirst.addLast(slab);
    memory.force(sizeInBytes());
    return slab;
  }

  /** Keeps the cells that have at least this state, in up to half of the slab. */
  @GuardedBy("this")
  private void pack(Slab slab, byte worth) {
    int end = 0;
    for (int cell = 0, size; cell < slab.end; cell += size) {
      size = slab.sizeAt(cell);
      if (slab.cells.get(cell + STATE) < worth || end + size > SLAB / 2) {
        kill(slab, cell);
      } else {
        table.remove(slab.hashAt(cell), slab.address(cell));
        System.arraycopy(slab.cells.array(), cell, slab.cells.array(), end, size);
        slab.cells.put(end + STATE, UNREAD);
        table.add(slab.hashAt(end), slab.address(end));
        end += size;
      }
    }
    slab.end = end;
  }

  @GuardedBy("this")
  private void drop(Slab slab) {
    for (int cell = 0; cell < slab.end; cell += slab.sizeAt(cell)) {
      kill(slab, cell);
    }
    byNumber.set(slab.number, null);
    oldestFirst.remove(slab);
    table.trim();
    memory.force(sizeInBytes());
  }

  @GuardedBy("this")
  private void kill(Slab slab, int cell) {
    if (slab.cells.get(cell + STATE) != DEAD) {
      slab.cells.put(cell + STATE, DEAD);
      slab.live -= slab.sizeAt(cell);
      table.remove(slab.hashAt(cell), slab.address(cell));
    }
  }

  /** The address, or -1. */
  @GuardedBy("this")
  private int find(long owner, long id) {
    int hash = hash(owner, id);
    for (int slot = table.first(hash); slot >= 0; slot = table.next(hash, slot)) {
      int address = table.addressAt(slot);
      ByteBuffer cells = slabAt(address).cells;
      if (cells.getLong(cellAt(address)) == owner && cells.getLong(cellAt(address) + ID) == id) {
        return address;
      }
    }
    return -1;
  }

  @GuardedBy("this")
  private Slab slabAt(int address) {
    return requireNonNull(byNumber.get(address >>> PLACE_BITS));
  }

  private static int cellAt(int address) {
    return (address & ((1 << PLACE_BITS) - 1)) * UNIT;
  }

  private static int sizeFor(int length) {
    return (STRING + length + UNIT - 1) / UNIT * UNIT;
  }

  /** Ids that follow each other spread evenly. */
  private static int hash(long owner, long id) {
    return (int) (((owner + id) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) | 1;
  }
}
