package tom.library.sl;

/**
 * The base of all strategies. A subclass says what it does with no environment, in
 * {@link #visitLight(Object, Introspector)}, and with one, in {@link #visit(Introspector)}.
 */
public abstract class AbstractStrategy implements Strategy {
  static final VisitFailure FAILED = VisitFailure.shared(null);

  protected Environment environment;

  /** Gives an environment to a strategy and to all that it is made of. */
  public static void init(Strategy strategy, Environment environment) {
    if (strategy instanceof AbstractStrategy && ((AbstractStrategy) strategy).environment == environment) {
      return;
    }
    strategy.setEnvironment(environment);
    for (int i = 0; i < strategy.getChildCount(); i++) {
      Visitable child = strategy.getChildAt(i);
      if (child instanceof Strategy) {
        init((Strategy) child, environment);
      }
    }
  }

  public void init() {
    init(this, new Environment());
  }

  /**
   * Does the work of {@code visitLight}, but returns a failure instead of throwing it. The library's
   * strategies call each other through this method, so failing costs them no more than succeeding.
   */
  Object apply(Object term, Introspector introspector) {
    try {
      return visitLight(term, introspector);
    } catch (VisitFailure failure) {
      return failure;
    }
  }

  /** Turns the result of {@link #apply} into that of {@code visitLight}. */
  @SuppressWarnings("unchecked")
  static <T> T orThrow(Object result) throws VisitFailure {
    if (result instanceof VisitFailure) {
      throw ((VisitFailure) result).traced();
    }
    return (T) result;
  }

  /**
   * Returns this strategy, ready to run in an environment. It may have run in another meanwhile,
   * since a rule can start a traversal of its own.
   */
  AbstractStrategy in(Environment current) {
    if (environment != current) {
      init(this, current);
    }
    return this;
  }

  @Override
  public <T extends Visitable> T visit(T term) throws VisitFailure {
    return visit(term, VisitableIntrospector.getInstance());
  }

  @Override
  public <T extends Visitable> T visitLight(T term) throws VisitFailure {
    return visitLight(term, VisitableIntrospector.getInstance());
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> T visit(T term, Introspector introspector) throws VisitFailure {
    Environment fresh = new Environment();
    fresh.setRoot(term);
    fresh.setIntrospector(introspector);
    return (T) visit(fresh, introspector);
  }

  @Override
  public Visitable visit(Environment current) throws VisitFailure {
    return (Visitable) visit(current, current.getIntrospector());
  }

  @Override
  public Object visit(Environment current, Introspector introspector) throws VisitFailure {
    int status = in(current).visit(introspector);
    current.setStatus(status);
    if (status != Environment.SUCCESS) {
      throw FAILED.traced();
    }
    return current.getSubject();
  }

  @Override
  public Environment getEnvironment() {
    if (environment == null) {
      throw new IllegalStateException("only `visit` keeps an environment, and `visitLight` does not");
    }
    return environment;
  }

  @Override
  public void setEnvironment(Environment environment) {
    this.environment = environment;
  }

  public Position getPosition() {
    return getEnvironment().getPosition();
  }

  public Object getRoot() {
    return getEnvironment().getRoot();
  }

  public void setRoot(Object root) {
    getEnvironment().setRoot(root);
  }

  public Object getSubject() {
    return getEnvironment().getSubject();
  }

  public void setSubject(Object subject) {
    getEnvironment().setSubject(subject);
  }

  public Object getAncestor() {
    return getEnvironment().getAncestor();
  }

  public Introspector getIntrospector() {
    return getEnvironment().getIntrospector();
  }

  public void setIntrospector(Introspector introspector) {
    getEnvironment().setIntrospector(introspector);
  }

  @Override
  public int getChildCount() {
    return 0;
  }

  @Override
  public Visitable getChildAt(int index) {
    throw new IndexOutOfBoundsException("this strategy has no child " + index);
  }

  /** Replaces a child in place, and returns this strategy. */
  @Override
  public Visitable setChildAt(int index, Visitable child) {
    throw new IndexOutOfBoundsException("this strategy has no child " + index);
  }

  @Override
  public Visitable[] getChildren() {
    Visitable[] children = new Visitable[getChildCount()];
    for (int i = 0; i < children.length; i++) {
      children[i] = getChildAt(i);
    }
    return children;
  }

  @Override
  public Visitable setChildren(Visitable[] children) {
    for (int i = 0; i < children.length; i++) {
      setChildAt(i, children[i]);
    }
    return this;
  }
}
