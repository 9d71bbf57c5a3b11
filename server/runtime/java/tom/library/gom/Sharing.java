package tom.library.gom;

import java.lang.ref.WeakReference;
import java.util.Arrays;

/**
 * The table of all living terms, which makes equal terms one object.
 *
 * <p>A generated {@code make} hashes its arguments, and calls {@link #find}, which takes no lock and
 * allocates nothing. Only if that gives another term does it build one and call {@link #add}.
 *
 * <p>The table holds terms weakly. The dead ones are swept out when it is full, or after a
 * collection, and it then grows or shrinks to fit.
 */
public final class Sharing {
  private static final int LEAST_CAPACITY = 1 << 10;

  private static volatile Sharing table = new Sharing(LEAST_CAPACITY);

  /** The collector clears this reference, which shows that entries may have died. */
  private static WeakReference<Object> canary = new WeakReference<>(new Object());

  /** How many entries the last sweep kept. */
  private static int survivors;

  /**
   * The terms, oldest first. Writing references in order, and only numbers at random, spares the
   * collector from scanning the table.
   */
  private final WeakReference<?>[] entries;

  /** The hash of each entry, so that sweeping need not touch the terms. */
  private final int[] hashes;

  /**
   * An open-addressed index, twice as long as {@code entries}. The low bits of a cell are the number of an
   * entry plus one, and the others are those of its hash. A free cell is 0.
   */
  private final int[] index;

  private int count;

  private Sharing(int capacity) {
    entries = new WeakReference<?>[capacity];
    hashes = new int[capacity];
    index = new int[2 * capacity];
  }

  /**
   * Returns a living term that is likely to have this hash, or {@code null}. The caller must compare the
   * slots, and so it does no harm if another thread changes the table meanwhile.
   */
  public static Term find(int hash) {
    Sharing current = table;
    int[] index = current.index;
    int mask = index.length - 1;
    for (int at = hash & mask; ; at = (at + 1) & mask) {
      int cell = index[at];
      if (cell == 0) {
        return null;
      }
      if (((cell ^ hash) & ~mask) == 0) {
        return current.termOf(cell);
      }
    }
  }

  private Term termOf(int cell) {
    WeakReference<?> entry = entries[(cell & (index.length - 1)) - 1];
    return entry == null ? null : (Term) entry.get();
  }

  /** Returns the living term that equals a new one, or else adds the new one and returns it. */
  public static synchronized Term add(Term term) {
    int count = table.count;
    // Waiting for the entries to double keeps the cost of all sweeps linear.
    if (count == table.entries.length || (count > 2 * survivors + LEAST_CAPACITY && canary.get() == null)) {
      table = table.swept();
      survivors = table.count;
      canary = new WeakReference<>(new Object());
    }
    return table.share(term);
  }

  private Term share(Term term) {
    int mask = index.length - 1;
    int dead = -1;
    int at = term.$hash & mask;
    for (; index[at] != 0; at = (at + 1) & mask) {
      if (((index[at] ^ term.$hash) & ~mask) == 0) {
        Term known = termOf(index[at]);
        if (known != null && term.$isTwin(known)) {
          return known;
        }
        dead = known == null && dead < 0 ? at : dead;
      }
    }
    entries[count] = new WeakReference<>(term);
    hashes[count++] = term.$hash;
    // A term that died is often built again, and `find` must then come to the new one first.
    index[dead < 0 ? at : dead] = (term.$hash & ~mask) | count;
    return term;
  }

  /** Drops the dead entries, and returns a table of a fitting size. */
  private Sharing swept() {
    int living = 0;
    for (int i = 0; i < count; i++) {
      if (entries[i].get() != null) {
        if (living != i) {
          entries[living] = entries[i];
          hashes[living] = hashes[i];
        }
        living++;
      }
    }
    Arrays.fill(entries, living, count, null);
    Arrays.fill(index, 0);
    boolean isSparse = count < entries.length / 8 && entries.length > LEAST_CAPACITY;
    Sharing next = living > entries.length / 2 ? new Sharing(2 * entries.length) : isSparse ? new Sharing(entries.length / 2) : this;
    if (next != this) {
      System.arraycopy(entries, 0, next.entries, 0, living);
      System.arraycopy(hashes, 0, next.hashes, 0, living);
    }
    next.reindex(living);
    return next;
  }

  private void reindex(int living) {
    int mask = index.length - 1;
    for (count = 0; count < living; count++) {
      int at = hashes[count] & mask;
      while (index[at] != 0) {
        at = (at + 1) & mask;
      }
      index[at] = (hashes[count] & ~mask) | (count + 1);
    }
  }
}
