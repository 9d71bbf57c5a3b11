package tom.library.sl;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A recursive strategy. In {@code Mu(MuVar("x"), Sequence(s, All(MuVar("x"))))}, each {@code MuVar("x")}
 * stands for the whole.
 */
public class Mu extends Combinator {
  public static final int VAR = 0;
  public static final int V = 1;

  private boolean isExpanded;

  public Mu(Strategy variable, Strategy body) {
    super(variable, body);
  }

  /** Makes a recursion, and binds its variables at once instead of at its first use. */
  public static Mu make(Strategy variable, Strategy body) {
    Mu recursion = new Mu(variable, body);
    expand(recursion);
    return recursion;
  }

  /** Makes a recursion whose body holds the variable itself, so that nothing has to be searched. */
  static Mu tie(MuVar variable, Strategy body) {
    Mu recursion = new Mu(variable, body);
    variable.bindTo(recursion);
    recursion.isExpanded = true;
    return recursion;
  }

  /** Binds each free variable in a strategy to the nearest {@code Mu} of its name. */
  public static void expand(Strategy strategy) {
    expand(strategy, new ArrayDeque<>());
  }

  private static void expand(Visitable strategy, Deque<Mu> around) {
    if (strategy instanceof MuVar) {
      for (Mu recursion : around) {
        if (!((MuVar) strategy).isExpanded() && strategy.equals(recursion.arguments[VAR])) {
          ((MuVar) strategy).bindTo(recursion);
        }
      }
    } else if (strategy instanceof Mu) {
      Mu recursion = (Mu) strategy;
      around.push(recursion);
      expand(recursion.arguments[V], around);
      around.pop();
      recursion.isExpanded = true;
    } else if (strategy != null) {
      for (int i = 0; i < strategy.getChildCount(); i++) {
        expand(strategy.getChildAt(i), around);
      }
    }
  }

  private AbstractStrategy body() {
    if (!isExpanded) {
      expand(this);
    }
    return second;
  }

  /** A new body may have variables that are not bound yet. */
  @Override
  public Strategy setVisitor(int index, Strategy child) {
    isExpanded = false;
    return super.setVisitor(index, child);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    return body().apply(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    return body().in(environment).visit(introspector);
  }
}
