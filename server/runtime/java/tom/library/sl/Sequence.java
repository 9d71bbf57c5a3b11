package tom.library.sl;

/** Applies one strategy, and then another to its result. */
public class Sequence extends Combinator {
  public static final int FIRST = 0;
  public static final int THEN = 1;

  public Sequence(Strategy first, Strategy then) {
    super(first, then);
  }

  /** Puts a strategy in front of a list of them. The empty list is {@code null}. */
  public static Strategy make(Strategy first, Strategy then) {
    return then == null ? first : new Sequence(first, then);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object result = first.apply(term, introspector);
    return result instanceof VisitFailure ? result : second.apply(result, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    int status = first.in(current).visit(introspector);
    return status == Environment.SUCCESS ? second.in(current).visit(introspector) : status;
  }
}
