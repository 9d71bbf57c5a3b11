package tom.library.utils;

/** The converter that changes nothing. */
public class IdConverter implements ATermConverter {
  public IdConverter() {}

  @Override
  public aterm.ATerm convert(aterm.ATerm term) {
    return term;
  }
}
