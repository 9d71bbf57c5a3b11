package tom.library.sl;

/** Succeeds, and changes nothing. */
public class Identity extends Combinator {
  public Identity() {}

  @Override
  Object apply(Object term, Introspector introspector) {
    return term;
  }

  @Override
  public int visit(Introspector introspector) {
    return Environment.SUCCESS;
  }
}
