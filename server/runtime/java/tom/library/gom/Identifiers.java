package tom.library.gom;

import java.util.Map;
import java.util.WeakHashMap;

/** Numbers the terms that a program asks about, so that the others need no field for a number. */
final class Identifiers {
  private static final Map<Term, Integer> NUMBERS = new WeakHashMap<>();
  private static int last;

  private Identifiers() {}

  static synchronized int of(Term term) {
    return NUMBERS.computeIfAbsent(term, key -> ++last);
  }
}
