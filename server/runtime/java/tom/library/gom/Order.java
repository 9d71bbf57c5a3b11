package tom.library.gom;

import java.util.ArrayDeque;
import java.util.Deque;

/** The lexicographic order of terms. It keeps its own stack, so any depth is fine. */
final class Order {
  private Order() {}

  static int compare(Term one, Term other) {
    Deque<Object> pending = null;
    Object left = one;
    Object right = other;
    while (true) {
      int order = left == right ? 0 : compareRoots(left, right);
      if (order != 0) {
        return order;
      }
      Object[] first = null;
      if (left != right && left instanceof Term) {
        // The leftmost slots that differ are next, and the others wait.
        for (int i = ((Term) left).$arity - 1; i >= 0; i--) {
          Object[] pair = {((Term) left).$slot(i), ((Term) right).$slot(i)};
          if (pair[0] != pair[1]) {
            if (first != null) {
              pending = pending == null ? new ArrayDeque<>() : pending;
              pending.push(first);
            }
            first = pair;
          }
        }
      }
      if (first == null && (pending == null || pending.isEmpty())) {
        return 0;
      }
      Object[] next = first == null ? (Object[]) pending.pop() : first;
      left = next[0];
      right = next[1];
    }
  }

  @SuppressWarnings("unchecked")
  private static int compareRoots(Object left, Object right) {
    if (left instanceof Term) {
      if (left.getClass() == right.getClass()) {
        return 0;
      }
      int byName = ((Term) left).symbolName().compareTo(((Term) right).symbolName());
      return byName != 0 ? byName : left.getClass().getName().compareTo(right.getClass().getName());
    }
    if (left instanceof Character) {
      return Integer.signum(((Character) left).compareTo((Character) right));
    }
    if (left instanceof Comparable) {
      return ((Comparable<Object>) left).compareTo(right);
    }
    return left.toString().compareTo(right.toString());
  }
}
