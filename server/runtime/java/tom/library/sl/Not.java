package tom.library.sl;

/** Succeeds, changing nothing, exactly when a strategy fails. */
public class Not extends Combinator {
  public static final int ARG = 0;

  public Not(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return first.apply(term, introspector) instanceof VisitFailure ? term : FAILED;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    int status = first.in(current).visit(introspector);
    current.setSubject(subject);
    return status == Environment.SUCCESS ? Environment.FAILURE : Environment.SUCCESS;
  }
}
