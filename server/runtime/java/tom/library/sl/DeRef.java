package tom.library.sl;

/** Applies a strategy to what a pointer of a term graph points at. */
public class DeRef extends Combinator {
  public static final int ARG = 0;

  private final boolean isRelative;
  private final boolean isStrict;

  public DeRef(Strategy strategy) {
    this(strategy, true, false);
  }

  private DeRef(Strategy strategy, boolean isRelative, boolean isStrict) {
    super(strategy);
    this.isRelative = isRelative;
    this.isStrict = isStrict;
  }

  public static DeRef makeRelative(Strategy strategy) {
    return new DeRef(strategy, true, false);
  }

  public static DeRef makeRelativeStrict(Strategy strategy) {
    return new DeRef(strategy, true, true);
  }

  public static DeRef makeAbsolute(Strategy strategy) {
    return new DeRef(strategy, false, false);
  }

  public static DeRef makeAbsoluteStrict(Strategy strategy) {
    return new DeRef(strategy, false, true);
  }

  /** Whether a pointer is read from its own position, and not from the root. */
  public boolean isRelative() {
    return isRelative;
  }

  /** Whether a term that is no pointer is left alone. */
  public boolean isStrict() {
    return isStrict;
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    throw needsEnvironment();
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    if (!(current.getSubject() instanceof Path)) {
      return isStrict ? Environment.SUCCESS : first.in(current).visit(introspector);
    }
    Position here = current.getPosition();
    Path path = (Path) current.getSubject();
    current.followPath(isRelative ? path : Position.makeFromPath(path).sub(here).getCanonicalPath());
    int status = first.in(current).visit(introspector);
    current.goToPosition(here);
    return status;
  }
}
