package tom.library.sl;

/** Lets the library call a strategy that a user wrote by hand, through its public methods alone. */
final class Foreign extends AbstractStrategy {
  private static final ClassValue<Boolean> KEEPS_VISIT_LIGHT =
      new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> owner = type.getMethod("visitLight", Object.class, Introspector.class).getDeclaringClass();
            return owner.getName().startsWith("tom.library.");
          } catch (NoSuchMethodException impossible) {
            throw new AssertionError(impossible);
          }
        }
      };

  private final Strategy strategy;

  private Foreign(Strategy strategy) {
    this.strategy = strategy;
  }

  /** Returns a strategy whose {@code apply} does what the given one's {@code visitLight} does. */
  static AbstractStrategy callable(Strategy strategy) {
    boolean isOurs = strategy instanceof AbstractStrategy && KEEPS_VISIT_LIGHT.get(strategy.getClass());
    return isOurs ? (AbstractStrategy) strategy : new Foreign(strategy);
  }

  @Override
  AbstractStrategy in(Environment current) {
    init(strategy, current);
    return this;
  }

  @Override
  public <T> T visitLight(T term, Introspector introspector) throws VisitFailure {
    return strategy.visitLight(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return strategy.visit(introspector);
  }
}
