package tom.library.sl;

/** Always fails. */
public class Fail extends Combinator {
  private static final VisitFailure SILENT = VisitFailure.shared("");

  private final VisitFailure failure;

  public Fail() {
    failure = SILENT;
  }

  public Fail(String message) {
    failure = VisitFailure.shared(message);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return failure;
  }

  @Override
  public int visit(Introspector introspector) {
    return Environment.FAILURE;
  }
}
