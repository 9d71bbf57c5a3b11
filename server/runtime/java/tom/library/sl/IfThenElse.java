package tom.library.sl;

/** Applies one of two strategies to a term, according to whether a test succeeds on it. */
public class IfThenElse extends Combinator {
  public static final int CONDITION = 0;
  public static final int TRUE_CASE = 1;
  public static final int FALSE_CASE = 2;

  public IfThenElse(Strategy test, Strategy then, Strategy otherwise) {
    super(test, then, otherwise);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    boolean holds = !(first.apply(term, introspector) instanceof VisitFailure);
    return (holds ? second : argument(FALSE_CASE)).apply(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    boolean holds = first.in(current).visit(introspector) == Environment.SUCCESS;
    current.setSubject(subject);
    return (holds ? second : argument(FALSE_CASE)).in(current).visit(introspector);
  }
}
