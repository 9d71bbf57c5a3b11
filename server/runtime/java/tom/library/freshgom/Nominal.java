package tom.library.freshgom;

import tom.library.gom.Sort;

/** A term whose sort is connected to an atom, or the raw copy of such a term. */
public interface Nominal {
  /** Returns the sorts of the atoms that this term binds. Only a pattern sort binds any. */
  Sort[] $binds();

  /** Returns the raw copy of this term's sort, or the original of a raw one. */
  Sort $twinSort();

  /** Whether the term has names where its twin has atoms. */
  boolean $isRaw();

  /**
   * Returns a letter for each slot: {@code A} for an abstraction, {@code I}, {@code O} or {@code N} for
   * inner, outer or neutral, and a dot for any other. A list has one letter, for all its elements.
   */
  String $roles();
}
