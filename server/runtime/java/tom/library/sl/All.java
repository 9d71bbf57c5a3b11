package tom.library.sl;

/** Applies a strategy to every child, and fails if it fails on any. */
public class All extends Combinator {
  public static final int ARG = 0;

  public All(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    int count = introspector.getChildCount(term);
    Object[] children = Children.ifMany(term, count, introspector);
    boolean isChanged = false;
    for (int i = 0; i < count; i++) {
      Object child = Children.get(term, children, i, introspector);
      Object result = first.apply(child, introspector);
      if (result != child) {
        if (result instanceof VisitFailure) {
          return result;
        }
        children = children == null ? introspector.getChildren(term) : children;
        children[i] = result;
        isChanged = true;
      }
    }
    return isChanged ? introspector.setChildren(term, children) : term;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object term = current.getSubject();
    int count = introspector.getChildCount(term);
    Object[] children = Children.ifMany(term, count, introspector);
    boolean isChanged = false;
    for (int i = 0; i < count; i++) {
      Object child = Children.get(term, children, i, introspector);
      current.enter(i + 1, child);
      int status = first.in(current).visit(introspector);
      Object result = current.getSubject();
      current.upLocal();
      if (status != Environment.SUCCESS) {
        return status;
      }
      if (result != child) {
        children = children == null ? introspector.getChildren(term) : children;
        children[i] = result;
        isChanged = true;
      }
    }
    if (isChanged) {
      current.setSubject(introspector.setChildren(term, children));
    }
    return Environment.SUCCESS;
  }
}
