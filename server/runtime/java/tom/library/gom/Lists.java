package tom.library.gom;

import java.util.Arrays;
import java.util.Collections;
import tom.library.sl.Visitable;

/**
 * The operations that all list operators share. None of them recurses along a list.
 *
 * <p>A list is a chain of cells. The chain may end in a term that is no cell, as {@code plus(a, b)} does
 * when {@code plus} has a neutral element, and that term is then the last element.
 */
public final class Lists {
  private Lists() {}

  public static int length(Term list) {
    int length = 0;
    Term rest = list;
    for (; list.$isCellOfSameList(rest); rest = (Term) rest.$slot(1), length++) {
      if (rest.$arity == 0) {
        return length;
      }
    }
    return length + 1;
  }

  public static Object[] elements(Term list) {
    Object[] elements = new Object[length(list)];
    Term rest = list;
    for (int i = 0; i < elements.length; i++) {
      boolean isCell = list.$isCellOfSameList(rest);
      elements[i] = isCell ? rest.$slot(0) : rest;
      rest = isCell ? (Term) rest.$slot(1) : null;
    }
    return elements;
  }

  public static Visitable child(Term list, int index) {
    Term rest = list;
    int left = index;
    for (; left > 0 && list.$isCellOfSameList(rest) && rest.$arity > 0; left--) {
      rest = (Term) rest.$slot(1);
    }
    if (left != 0 || (list.$isCellOfSameList(rest) && rest.$arity == 0)) {
      throw new IndexOutOfBoundsException("this list has no element " + index);
    }
    return Term.visitable(list.$isCellOfSameList(rest) ? rest.$slot(0) : rest);
  }

  public static Visitable[] children(Term list) {
    Object[] elements = elements(list);
    Visitable[] children = new Visitable[elements.length];
    for (int i = 0; i < children.length; i++) {
      children[i] = Term.visitable(elements[i]);
    }
    return children;
  }

  public static Object[] reversed(Term list) {
    Object[] elements = elements(list);
    Collections.reverse(Arrays.asList(elements));
    return elements;
  }

  public static Object[] appended(Term list, Object element) {
    Object[] elements = Arrays.copyOf(elements(list), length(list) + 1);
    elements[elements.length - 1] = element;
    return elements;
  }
}
