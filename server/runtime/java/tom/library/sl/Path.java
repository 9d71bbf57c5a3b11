package tom.library.sl;

/**
 * A way through a term. A step {@code n} goes down to child {@code n}, counted from 1, and a step
 * {@code -n} goes up from that child.
 */
public interface Path {
  /** Returns this path followed by another. */
  Path add(Path other);

  /** Returns the path that leads from the end of another to the end of this one. */
  Path sub(Path other);

  Path inverse();

  /** Returns this path with one more step at its end. */
  Path conc(int step);

  int getHead();

  Path getTail();

  /** Returns the path without the steps that undo each other. */
  Path getCanonicalPath();

  int length();

  int[] toIntArray();
}
