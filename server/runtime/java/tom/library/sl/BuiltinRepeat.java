package tom.library.sl;

/** Applies a strategy until it fails, in a loop that needs no stack. */
public class BuiltinRepeat extends Combinator {
  public static final int ARG = 0;

  public BuiltinRepeat(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object last = term;
    while (true) {
      Object result = first.apply(last, introspector);
      if (result instanceof VisitFailure) {
        return last;
      }
      last = result;
    }
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object last = current.getSubject();
    while (first.in(current).visit(introspector) == Environment.SUCCESS) {
      last = current.getSubject();
    }
    current.setSubject(last);
    return Environment.SUCCESS;
  }
}
