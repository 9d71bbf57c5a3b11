package tom.library.sl;

/** Applies a strategy to the first child that it changes. */
public class OneId extends Combinator {
  public static final int ARG = 0;

  public OneId(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    int count = introspector.getChildCount(term);
    Object[] children = Children.ifMany(term, count, introspector);
    for (int i = 0; i < count; i++) {
      Object child = Children.get(term, children, i, introspector);
      Object result = first.apply(child, introspector);
      if (result != child) {
        return result instanceof VisitFailure ? result : introspector.setChildAt(term, i, result);
      }
    }
    return term;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object term = current.getSubject();
    int count = introspector.getChildCount(term);
    Object[] children = Children.ifMany(term, count, introspector);
    for (int i = 0; i < count; i++) {
      Object child = Children.get(term, children, i, introspector);
      current.enter(i + 1, child);
      int status = first.in(current).visit(introspector);
      boolean isChanged = status == Environment.SUCCESS && current.getSubject() != child;
      current.leave(isChanged);
      if (isChanged || status != Environment.SUCCESS) {
        return status;
      }
    }
    return Environment.SUCCESS;
  }
}
