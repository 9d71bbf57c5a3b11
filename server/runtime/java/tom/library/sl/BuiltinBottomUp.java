package tom.library.sl;

/** Applies a strategy to every subterm, children first. Its one child is that strategy. */
public class BuiltinBottomUp extends Combinator {
  public static final int ARG = 0;

  public BuiltinBottomUp(Strategy strategy) {
    super(strategy);
  }

  private AbstractStrategy traversal() {
    return Foreign.callable(Strategies.bottomUp(arguments[ARG]));
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return traversal().apply(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return traversal().in(environment).visit(introspector);
  }
}
