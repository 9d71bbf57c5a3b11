package tom.library.sl;

/** Applies one strategy, or another if the first leaves the term as it is. */
public class ChoiceId extends Combinator {
  public static final int FIRST = 0;
  public static final int THEN = 1;

  public ChoiceId(Strategy first, Strategy then) {
    super(first, then);
  }

  /** Puts a strategy in front of a list of them. The empty list is {@code null}. */
  public static Strategy make(Strategy first, Strategy then) {
    return then == null ? first : new ChoiceId(first, then);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    Object result = first.apply(term, introspector);
    return result == term ? second.apply(term, introspector) : result;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    int status = first.in(current).visit(introspector);
    boolean isKept = status == Environment.SUCCESS && current.getSubject() == subject;
    return isKept ? second.in(current).visit(introspector) : status;
  }
}
