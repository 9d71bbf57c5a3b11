package tom.library.sl;

/** Applies one strategy, or another if the first fails. */
public class Choice extends Combinator {
  public static final int FIRST = 0;
  public static final int THEN = 1;

  public Choice(Strategy first, Strategy then) {
    super(first, then);
  }

  /** Puts a strategy in front of a list of them. The empty list is {@code null}. */
  public static Strategy make(Strategy first, Strategy then) {
    return then == null ? first : new Choice(first, then);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object result = first.apply(term, introspector);
    return result instanceof VisitFailure ? second.apply(term, introspector) : result;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    if (first.in(current).visit(introspector) == Environment.SUCCESS) {
      return Environment.SUCCESS;
    }
    current.setSubject(subject);
    return second.in(current).visit(introspector);
  }
}
