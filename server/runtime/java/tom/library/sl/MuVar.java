package tom.library.sl;

import java.util.Objects;

/** The variable of a {@link Mu}. One that nothing binds fails. */
public class MuVar extends Combinator {
  private String name;
  private Mu binder;

  public MuVar(String name) {
    this.name = name;
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  /** Returns the strategy that the variable stands for, or {@code null} if it is free. */
  public Strategy getInstance() {
    return binder == null ? null : binder.getVisitor(Mu.V);
  }

  public void setInstance(Strategy instance) {
    binder = instance == null ? null : new Mu(this, instance);
  }

  public boolean isExpanded() {
    return binder != null;
  }

  final void bindTo(Mu recursion) {
    binder = recursion;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof MuVar && Objects.equals(name, ((MuVar) other).name);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(name);
  }

  @Override
  public String toString() {
    return "[" + name + "]";
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return binder == null ? FAILED : binder.second.apply(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return binder == null ? Environment.FAILURE : binder.second.in(environment).visit(introspector);
  }
}
