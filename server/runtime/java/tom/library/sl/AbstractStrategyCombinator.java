package tom.library.sl;

/** The base of a strategy that is made of other strategies. */
public abstract class AbstractStrategyCombinator extends AbstractStrategy {
  private static final Strategy[] NONE = {};

  protected Strategy[] arguments = NONE;

  /** Sets the strategies that this one is made of. */
  protected final void initSubterm(Strategy... strategies) {
    arguments = strategies;
    argumentsChanged();
  }

  void argumentsChanged() {}

  public Strategy getVisitor(int index) {
    return arguments[index];
  }

  public Strategy setVisitor(int index, Strategy child) {
    arguments[index] = child;
    argumentsChanged();
    return this;
  }

  public Strategy[] getVisitors() {
    return arguments.clone();
  }

  @Override
  public int getChildCount() {
    return arguments.length;
  }

  @Override
  public Visitable getChildAt(int index) {
    return arguments[index];
  }

  @Override
  public Visitable[] getChildren() {
    return getVisitors();
  }

  @Override
  public Visitable setChildAt(int index, Visitable child) {
    return setVisitor(index, (Strategy) child);
  }
}
