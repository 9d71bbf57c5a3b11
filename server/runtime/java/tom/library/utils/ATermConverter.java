package tom.library.utils;

/** Changes each ATerm before {@code fromTerm} reads it. */
public interface ATermConverter {
  aterm.ATerm convert(aterm.ATerm term);
}
