package tom.library.sl;

/** Applies a strategy to the first child on which it succeeds. */
public class One extends Combinator {
  public static final int ARG = 0;

  public One(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    int count = introspector.getChildCount(term);
    Object[] children = Children.ifMany(term, count, introspector);
    for (int i = 0; i < count; i++) {
      Object child = Children.get(term, children, i, introspector);
      Object result = first.apply(child, introspector);
      if (!(result instanceof VisitFailure)) {
        return result == child ? term : introspector.setChildAt(term, i, result);
      }
    }
    return FAILED;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object term = current.getSubject();
    int count = introspector.getChildCount(term);
    Object[] children = Children.ifMany(term, count, introspector);
    for (int i = 0; i < count; i++) {
      current.enter(i + 1, Children.get(term, children, i, introspector));
      boolean isDone = first.in(current).visit(introspector) == Environment.SUCCESS;
      current.leave(isDone);
      if (isDone) {
        return Environment.SUCCESS;
      }
    }
    return Environment.FAILURE;
  }
}
