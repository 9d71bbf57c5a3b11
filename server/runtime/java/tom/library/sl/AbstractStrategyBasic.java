package tom.library.sl;

/** The base of a strategy that only has a {@code visitLight}, which serves {@code visit} too. */
public abstract class AbstractStrategyBasic extends AbstractStrategy {
  /** The strategy for the terms that this one leaves alone. It is the first child. */
  protected Strategy any;

  public AbstractStrategyBasic(Strategy otherwise) {
    any = otherwise;
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    try {
      current.setSubject(visitLight(current.getSubject(), introspector));
      return Environment.SUCCESS;
    } catch (VisitFailure failure) {
      return Environment.FAILURE;
    }
  }

  @Override
  public int getChildCount() {
    return 1;
  }

  @Override
  public Visitable getChildAt(int index) {
    return index == 0 ? any : super.getChildAt(index);
  }

  @Override
  public Visitable setChildAt(int index, Visitable child) {
    if (index != 0) {
      return super.setChildAt(index, child);
    }
    any = (Strategy) child;
    return this;
  }
}
