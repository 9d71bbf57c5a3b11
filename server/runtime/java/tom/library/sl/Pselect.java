package tom.library.sl;

import java.util.concurrent.ThreadLocalRandom;

/** Applies one strategy with probability p/q, and another otherwise. */
public class Pselect extends Combinator {
  public static final int FIRST = 0;
  public static final int THEN = 1;

  private final int chances;
  private final int total;

  public Pselect(int chances, int total, Strategy first, Strategy then) {
    super(first, then);
    this.chances = chances;
    this.total = total;
  }

  public int getP() {
    return chances;
  }

  public int getQ() {
    return total;
  }

  private AbstractStrategy pick() {
    return ThreadLocalRandom.current().nextInt(total) < chances ? first : second;
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return pick().apply(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return pick().in(environment).visit(introspector);
  }
}
