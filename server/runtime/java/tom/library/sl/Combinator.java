package tom.library.sl;

/** The base of the library's own combinators, which implement {@code apply} and {@code visit}. */
abstract class Combinator extends AbstractStrategyCombinator {
  /** The first argument, ready to be called. */
  AbstractStrategy first;

  /** The second argument, ready to be called. */
  AbstractStrategy second;

  Combinator(Strategy... strategies) {
    initSubterm(strategies);
  }

  @Override
  final void argumentsChanged() {
    first = arguments.length > 0 ? Foreign.callable(arguments[0]) : null;
    second = arguments.length > 1 ? Foreign.callable(arguments[1]) : null;
  }

  /** Returns any argument, ready to be called. */
  final AbstractStrategy argument(int index) {
    return Foreign.callable(arguments[index]);
  }

  @Override
  abstract Object apply(Object term, Introspector introspector);

  @Override
  public <T> T visitLight(T term, Introspector introspector) throws VisitFailure {
    return orThrow(apply(term, introspector));
  }

  /** Returns the error for a combinator that has to look above its subject. */
  final RuntimeException needsEnvironment() {
    return new IllegalStateException(getClass().getSimpleName() + " works with `visit`, and not with `visitLight`");
  }

  /** Applies a strategy to one child, counted from 1, or fails if there is no such child. */
  static Object applyAt(int position, AbstractStrategy strategy, Object term, Introspector introspector) {
    if (position < 1 || position > introspector.getChildCount(term)) {
      return FAILED;
    }
    Object child = introspector.getChildAt(term, position - 1);
    Object result = strategy.apply(child, introspector);
    if (result instanceof VisitFailure) {
      return result;
    }
    return result == child ? term : introspector.setChildAt(term, position - 1, result);
  }

  /** Does what {@link #applyAt} does, in an environment. */
  static int visitAt(int position, AbstractStrategy strategy, Environment current, Introspector introspector) {
    if (position < 1 || position > introspector.getChildCount(current.getSubject())) {
      return Environment.FAILURE;
    }
    current.down(position);
    int status = strategy.in(current).visit(introspector);
    current.leave(status == Environment.SUCCESS);
    return status;
  }
}
