package tom.library.sl;

/**
 * The base of the class that a {@code %strategy} becomes. Its own members start with a dollar, so
 * that they hide no name that a rule uses.
 */
public abstract class RuleStrategy extends AbstractStrategyBasic {
  /** The result of {@link #$rewrite} when no rule returned a term. */
  protected static final Object $NO_RULE = new Object();

  private AbstractStrategy otherwise;

  protected RuleStrategy(Strategy otherwise) {
    super(otherwise);
    this.otherwise = Foreign.callable(otherwise);
  }

  protected abstract Object $rewrite(Object term, Introspector introspector) throws VisitFailure;

  @Override
  final Object apply(Object term, Introspector introspector) {
    try {
      Object result = $rewrite(term, introspector);
      return result == $NO_RULE ? otherwise.apply(term, introspector) : result;
    } catch (VisitFailure failure) {
      return failure;
    }
  }

  @Override
  public <T> T visitLight(T term, Introspector introspector) throws VisitFailure {
    return orThrow(apply(term, introspector));
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    try {
      Object result = $rewrite(current.getSubject(), introspector);
      if (result == $NO_RULE) {
        return otherwise.in(current).visit(introspector);
      }
      current.setSubject(result);
      return Environment.SUCCESS;
    } catch (VisitFailure failure) {
      return Environment.FAILURE;
    }
  }

  @Override
  public Visitable setChildAt(int index, Visitable child) {
    super.setChildAt(index, child);
    otherwise = Foreign.callable(any);
    return this;
  }
}
