package tom.library.freshgom;

/** A variable of Fresh Gom. Its number tells it apart, and its hint suggests a name for printing. */
public interface Atom {
  int getn();

  String gethint();
}
