package tom.library.sl;

/** Applies one strategy, and then another if the first changed the term. */
public class SequenceId extends Combinator {
  public static final int FIRST = 0;
  public static final int THEN = 1;

  public SequenceId(Strategy first, Strategy then) {
    super(first, then);
  }

  /** Puts a strategy in front of a list of them. The empty list is {@code null}. */
  public static Strategy make(Strategy first, Strategy then) {
    return then == null ? first : new SequenceId(first, then);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object result = first.apply(term, introspector);
    return result == term || result instanceof VisitFailure ? result : second.apply(result, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    int status = first.in(current).visit(introspector);
    boolean isChanged = status == Environment.SUCCESS && current.getSubject() != subject;
    return isChanged ? second.in(current).visit(introspector) : status;
  }
}
