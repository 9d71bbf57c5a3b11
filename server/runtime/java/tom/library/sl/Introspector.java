package tom.library.sl;

/** Shows strategies the children of objects that need not be {@link Visitable}. */
public interface Introspector {
  int getChildCount(Object term);

  Object getChildAt(Object term, int index);

  <T> T setChildAt(T term, int index, Object child);

  Object[] getChildren(Object term);

  <T> T setChildren(T term, Object[] children);
}
