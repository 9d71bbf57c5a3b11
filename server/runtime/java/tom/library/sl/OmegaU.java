package tom.library.sl;

import java.util.concurrent.ThreadLocalRandom;

/** Applies a strategy to a child picked at random, or to the term itself if it has none. */
public class OmegaU extends Combinator {
  public static final int ARG = 0;

  public OmegaU(Strategy strategy) {
    super(strategy);
  }

  private Omega pick(Object term, Introspector introspector) {
    int count = introspector.getChildCount(term);
    return new Omega(count == 0 ? 0 : 1 + ThreadLocalRandom.current().nextInt(count), arguments[ARG]);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return pick(term, introspector).apply(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return pick(environment.getSubject(), introspector).in(environment).visit(introspector);
  }
}
