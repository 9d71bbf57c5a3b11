package tom.library.sl;

/** Applies a strategy to one child, counted from 1. Position 0 is the term itself. */
public class Omega extends Combinator {
  public static final int ARG = 0;

  private final int position;

  public Omega(int position, Strategy strategy) {
    super(strategy);
    this.position = position;
  }

  public int getPos() {
    return position;
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return position == 0 ? first.apply(term, introspector) : applyAt(position, first, term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return position == 0 ? first.in(environment).visit(introspector) : visitAt(position, first, environment, introspector);
  }
}
