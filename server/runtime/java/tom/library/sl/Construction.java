package tom.library.sl;

/**
 * The base of the strategy {@code Make_f(s1, s2)} that Gom derives from an operator. It replaces the
 * subject by an {@code f} of what its arguments make of that subject.
 */
public abstract class Construction extends Combinator {
  protected Construction(Strategy... strategies) {
    super(strategies);
  }

  /** Builds the term from the results of the arguments, or returns {@code null} if one has the wrong sort. */
  protected abstract Object build(Object[] results);

  @Override
  Object apply(Object term, Introspector introspector) {
    Object[] results = new Object[arguments.length];
    for (int i = 0; i < results.length; i++) {
      results[i] = argument(i).apply(term, introspector);
      if (results[i] instanceof VisitFailure) {
        return results[i];
      }
    }
    Object built = build(results);
    return built == null ? FAILED : built;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    Object[] results = new Object[arguments.length];
    for (int i = 0; i < results.length; i++) {
      int status = argument(i).in(current).visit(introspector);
      results[i] = current.getSubject();
      current.setSubject(subject);
      if (status != Environment.SUCCESS) {
        return status;
      }
    }
    Object built = build(results);
    if (built == null) {
      return Environment.FAILURE;
    }
    current.setSubject(built);
    return Environment.SUCCESS;
  }
}
