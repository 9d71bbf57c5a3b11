package tom.library.sl;

/** A tree that strategies can traverse. Children are counted from 0. */
public interface Visitable {
  int getChildCount();

  Visitable getChildAt(int index);

  /** Returns the tree with one child replaced. */
  Visitable setChildAt(int index, Visitable child);

  /** Returns the children, in an array that the caller may change. */
  Visitable[] getChildren();

  /** Returns the tree with all its children replaced. */
  Visitable setChildren(Visitable[] children);
}
