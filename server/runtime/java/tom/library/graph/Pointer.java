package tom.library.graph;

import java.util.Arrays;
import tom.library.gom.ListTerm;
import tom.library.gom.Sort;
import tom.library.gom.Term;
import tom.library.sl.Path;
import tom.library.sl.Position;

/** The term {@code PathT(-1, 2)}, which points at another subterm by the way from its own position. */
public interface Pointer extends ListTerm<Integer>, Path {
  /** Returns the pointer of a sort that goes the shortest way along a path. */
  static Term along(Sort sort, Path path) {
    return sort.symbol("Path" + sort.name).make(Arrays.stream(path.getCanonicalPath().toIntArray()).boxed().toArray());
  }

  /** Returns a pointer of the same sort that goes along another path. */
  default Path $along(Path path) {
    return (Path) along(((Term) this).$sort(), path);
  }

  @Override
  default int[] toIntArray() {
    return stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  default Path add(Path other) {
    return $along(Position.makeFromPath(this).add(other));
  }

  @Override
  default Path sub(Path other) {
    return $along(Position.makeFromPath(this).sub(other));
  }

  @Override
  default Path inverse() {
    return $along(Position.makeFromPath(this).inverse());
  }

  @Override
  default Path conc(int step) {
    return $along(Position.makeFromPath(this).conc(step));
  }

  @Override
  default int getHead() {
    return iterator().next();
  }

  @Override
  default Path getTail() {
    return (Path) ((Term) this).$slot(1);
  }

  @Override
  default Path getCanonicalPath() {
    return $along(Position.makeFromPath(this));
  }
}
