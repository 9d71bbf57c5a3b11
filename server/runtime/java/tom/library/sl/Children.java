package tom.library.sl;

/** Reads the children of a term in turn, which must not take quadratic time on a list. */
final class Children {
  /** A term with more children than this may be a list, whose children are slow to reach one by one. */
  private static final int FEW = 4;

  private Children() {}

  /** Returns all the children if there are many, and otherwise {@code null}, to save an array. */
  static Object[] ifMany(Object term, int count, Introspector introspector) {
    return count > FEW ? introspector.getChildren(term) : null;
  }

  /** Returns one child, from the array of {@link #ifMany} if there is one. */
  static Object get(Object term, Object[] children, int index, Introspector introspector) {
    return children == null ? introspector.getChildAt(term, index) : children[index];
  }
}
