package tom.library.sl;

/** Applies a strategy to the parent of the subject. At the root it does nothing. */
public class Up extends Combinator {
  public static final int ARG = 0;

  public Up(Strategy strategy) {
    super(strategy);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    throw needsEnvironment();
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    if (current.depth() == 0) {
      return Environment.SUCCESS;
    }
    int position = current.getSubOmega();
    current.up();
    int status = first.in(current).visit(introspector);
    current.down(position);
    return status;
  }
}
