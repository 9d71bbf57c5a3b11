package tom.library.sl;

/**
 * The failure of a strategy.
 *
 * <p>Traversals fail at most nodes, so a failure has no stack trace until it leaves the outermost
 * {@code visit}.
 */
public class VisitFailure extends Exception {
  private static final long serialVersionUID = 1L;

  /** Whether many failures share this object, so that it must never be thrown itself. */
  private boolean isShared;

  public VisitFailure() {}

  public VisitFailure(String message) {
    super(message);
  }

  static VisitFailure shared(String message) {
    VisitFailure failure = new VisitFailure(message);
    failure.isShared = true;
    return failure;
  }

  @Override
  public Throwable fillInStackTrace() {
    return this;
  }

  /** Returns the exception to throw at a caller, with the caller's stack trace. */
  final VisitFailure traced() {
    if (isShared) {
      return new VisitFailure(getMessage()).traced();
    }
    super.fillInStackTrace();
    return this;
  }
}
