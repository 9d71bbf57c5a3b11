package tom.library.sl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Applies one of several strategies, picked at random. */
public class ChoiceUndet extends Combinator {
  public static final int FIRST = 0;
  public static final int THEN = 1;

  public ChoiceUndet(Strategy... alternatives) {
    super(alternatives);
  }

  /** Puts a strategy in front of a list of them. The empty list is {@code null}. */
  public static Strategy make(Strategy first, Strategy then) {
    return then == null ? first : new ChoiceUndet(first, then);
  }

  /** Picks an alternative. Those of a nested list count one by one, so that each is as likely. */
  private AbstractStrategy pick() {
    List<Strategy> alternatives = new ArrayList<>(Arrays.asList(arguments));
    while (alternatives.get(alternatives.size() - 1) instanceof ChoiceUndet) {
      ChoiceUndet rest = (ChoiceUndet) alternatives.remove(alternatives.size() - 1);
      alternatives.addAll(Arrays.asList(rest.arguments));
    }
    return Foreign.callable(alternatives.get(ThreadLocalRandom.current().nextInt(alternatives.size())));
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
