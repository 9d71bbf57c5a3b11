package tom.library.sl;

import java.util.Objects;

/** A number, a string or another builtin value, as the leaf that a strategy sees. */
public class VisitableBuiltin<T> implements Visitable {
  private final T value;

  public VisitableBuiltin(T value) {
    this.value = value;
  }

  public T getBuiltin() {
    return value;
  }

  @Override
  public int getChildCount() {
    return 0;
  }

  @Override
  public Visitable getChildAt(int index) {
    throw new IndexOutOfBoundsException("a builtin value has no child");
  }

  @Override
  public Visitable setChildAt(int index, Visitable child) {
    throw new IndexOutOfBoundsException("a builtin value has no child");
  }

  @Override
  public Visitable[] getChildren() {
    return new Visitable[0];
  }

  @Override
  public Visitable setChildren(Visitable[] children) {
    return this;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof VisitableBuiltin && Objects.equals(value, ((VisitableBuiltin<?>) other).value);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(value);
  }

  @Override
  public String toString() {
    return String.valueOf(value);
  }
}
