package tom.library.sl;

import java.util.Arrays;
import tom.library.gom.Term;

/**
 * The base of the strategies that Gom derives from an operator {@code f}. It fails on a term of any
 * other operator.
 */
public abstract class Congruence extends Combinator {
  /** What a congruence does with its arguments. */
  protected enum Mode {
    /** {@code _f(s1, s2)} applies each argument to the slot of the same rank. */
    PAIRWISE,
    /** {@code _l(s)} applies its argument to every element of a list. */
    EVERY_ELEMENT,
    /** {@code When_f(s)} applies its argument to the term, and {@code Is_f()} has none. */
    WHOLE_TERM
  }

  private final Class<?> operator;
  private final Mode mode;

  protected Congruence(Class<?> operator, Mode mode, Strategy... strategies) {
    super(strategies);
    this.operator = operator;
    this.mode = mode;
  }

  /** Returns the plain combinator that does the work, once the operator is known to be right. */
  private AbstractStrategy work() {
    return mode == Mode.EVERY_ELEMENT ? new All(arguments[0]) : first == null ? new Identity() : first;
  }

  /** Returns the slots of a term. Those of a list's cell are its head and its tail. */
  private static Visitable[] slotsOf(Term term) {
    Visitable[] slots = new Visitable[term.$arity];
    Arrays.setAll(slots, i -> term.$slot(i) instanceof Term ? (Term) term.$slot(i) : new VisitableBuiltin<>(term.$slot(i)));
    return slots;
  }

  private static Term rebuilt(Term term, Object[] results) {
    Arrays.setAll(results, i -> term.$slot(i) instanceof Term ? results[i] : ((VisitableBuiltin<?>) results[i]).getBuiltin());
    return term.$sort().symbol(term.$tag).make(results);
  }

  @Override
  Object apply(Object term, Introspector introspector) {
    if (!operator.isInstance(term)) {
      return new VisitFailure("Not an " + operator.getSimpleName());
    }
    if (mode != Mode.PAIRWISE) {
      return work().apply(term, introspector);
    }
    Visitable[] slots = slotsOf((Term) term);
    Object[] results = new Object[slots.length];
    for (int i = 0; i < slots.length; i++) {
      results[i] = argument(i).apply(slots[i], introspector);
      if (results[i] instanceof VisitFailure) {
        return results[i];
      }
    }
    return Arrays.equals(slots, results) ? term : rebuilt((Term) term, results);
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    if (!operator.isInstance(current.getSubject())) {
      return Environment.FAILURE;
    }
    if (mode != Mode.PAIRWISE) {
      return work().in(current).visit(introspector);
    }
    Term term = (Term) current.getSubject();
    Visitable[] slots = slotsOf(term);
    Object[] results = new Object[slots.length];
    for (int i = 0; i < slots.length; i++) {
      current.enter(i + 1, slots[i]);
      int status = argument(i).in(current).visit(introspector);
      results[i] = current.getSubject();
      current.upLocal();
      if (status != Environment.SUCCESS) {
        return status;
      }
    }
    current.setSubject(Arrays.equals(slots, results) ? term : rebuilt(term, results));
    return Environment.SUCCESS;
  }
}
