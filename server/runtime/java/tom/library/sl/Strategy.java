package tom.library.sl;

/**
 * A transformation of terms that may fail. A strategy is a tree too, whose children are the
 * strategies that it is made of.
 *
 * <p>{@code visit} keeps an {@link Environment}, so that rules can ask where they are.
 * {@code visitLight} keeps none, and is faster.
 */
public interface Strategy extends Visitable {
  <T extends Visitable> T visit(T term) throws VisitFailure;

  <T extends Visitable> T visitLight(T term) throws VisitFailure;

  <T> T visit(T term, Introspector introspector) throws VisitFailure;

  <T> T visitLight(T term, Introspector introspector) throws VisitFailure;

  /** Transforms the subject of an environment in place, and returns it. */
  Visitable visit(Environment environment) throws VisitFailure;

  Object visit(Environment environment, Introspector introspector) throws VisitFailure;

  /**
   * Transforms the subject of this strategy's environment, and returns {@link Environment#SUCCESS}
   * or {@link Environment#FAILURE}.
   */
  int visit(Introspector introspector);

  Environment getEnvironment();

  void setEnvironment(Environment environment);
}
