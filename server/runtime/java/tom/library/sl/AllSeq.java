package tom.library.sl;

/** Does what {@link All} does, but each child sees the changes made to those before it. */
public class AllSeq extends Combinator {
  public static final int ARG = 0;

  public AllSeq(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object result = term;
    for (int i = 1; !(result instanceof VisitFailure) && i <= introspector.getChildCount(result); i++) {
      result = applyAt(i, first, result, introspector);
    }
    return result;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    int status = Environment.SUCCESS;
    for (int i = 1; status == Environment.SUCCESS && i <= introspector.getChildCount(current.getSubject()); i++) {
      status = visitAt(i, first, current, introspector);
    }
    return status;
  }
}
