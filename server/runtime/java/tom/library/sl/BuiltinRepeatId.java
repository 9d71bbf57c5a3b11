package tom.library.sl;

/** Applies a strategy until the term stops changing, in a loop that needs no stack. */
public class BuiltinRepeatId extends Combinator {
  public static final int ARG = 0;

  public BuiltinRepeatId(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object last = term;
    while (true) {
      Object result = first.apply(last, introspector);
      if (result == last || result instanceof VisitFailure) {
        return result;
      }
      last = result;
    }
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    while (true) {
      Object last = current.getSubject();
      int status = first.in(current).visit(introspector);
      if (status != Environment.SUCCESS || current.getSubject() == last) {
        return status;
      }
    }
  }
}
