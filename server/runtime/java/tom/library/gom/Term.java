package tom.library.gom;

import tom.library.sl.Visitable;
import tom.library.sl.VisitableBuiltin;

/**
 * The base of every class that Gom generates. A term never changes, and equal terms are one object,
 * so {@code ==} compares them.
 *
 * <p>The members that start with a dollar are for generated code, and hide no name that a hook uses.
 */
@SuppressWarnings("rawtypes")
public abstract class Term implements Visitable, Comparable {
  /** The number of the term's operator within its sort. */
  public final char $tag;

  /** The number of slots. A cell of a list has two, or none. */
  public final char $arity;

  /** A hash of the whole term, which is the same on every run and JVM. */
  public final int $hash;

  protected Term(int tag, int arity, int hash) {
    $tag = (char) tag;
    $arity = (char) arity;
    $hash = hash;
  }

  /** Adds the hash of one slot to that of the operator and the slots before it. */
  protected static int $mix(int hash, int slot) {
    int mixed = (hash + slot) * 0x9E3779B1;
    return mixed ^ (mixed >>> 15);
  }

  /** Returns the value of a slot, boxed if it is primitive. */
  public abstract Object $slot(int index);

  /** Whether another term has the same operator and the very same slots. */
  protected abstract boolean $isTwin(Term other);

  public abstract Sort $sort();

  public abstract String symbolName();

  /** Whether a term belongs to the same list operator as this one. */
  public boolean $isCellOfSameList(Object term) {
    return false;
  }

  public final boolean $isList() {
    return $isCellOfSameList(this);
  }

  /** Returns the operator as the term is written. For a cell of a list, that is the list operator. */
  public final Symbol $symbol() {
    return $isList() ? $sort().symbol($name()) : $sort().symbol($tag);
  }

  /** Returns the name that the term is written with. */
  public final String $name() {
    return $isList() ? symbolName().substring(($arity == 0 ? "Empty" : "Cons").length()) : symbolName();
  }

  /** Returns the arguments as the term is written: its slots, or the elements of a list. */
  public final Object[] $arguments() {
    if ($isList()) {
      return Lists.elements(this);
    }
    Object[] slots = new Object[$arity];
    for (int i = 0; i < slots.length; i++) {
      slots[i] = $slot(i);
    }
    return slots;
  }

  static Visitable visitable(Object value) {
    return value instanceof Term ? (Term) value : new VisitableBuiltin<>(value);
  }

  /** Returns the value of a child that stands for a builtin. */
  protected static Object $builtin(Visitable child) {
    return ((VisitableBuiltin<?>) child).getBuiltin();
  }

  @Override
  public int getChildCount() {
    return $arity;
  }

  @Override
  public Visitable getChildAt(int index) {
    if (index < 0 || index >= $arity) {
      throw new IndexOutOfBoundsException(symbolName() + " has no child " + index);
    }
    return visitable($slot(index));
  }

  @Override
  public Visitable[] getChildren() {
    Visitable[] children = new Visitable[$arity];
    for (int i = 0; i < children.length; i++) {
      children[i] = visitable($slot(i));
    }
    return children;
  }

  /** Returns the term with one child replaced. As in Tom, a builtin value is only replaced in a list. */
  @Override
  public Visitable setChildAt(int index, Visitable child) {
    Visitable[] children = getChildren();
    if (children[index] instanceof VisitableBuiltin && !$isList()) {
      return this;
    }
    children[index] = child;
    return setChildren(children);
  }

  @Override
  public final int hashCode() {
    return $hash;
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  /** Whether two terms are written alike. It differs from {@code ==} only without sharing. */
  public boolean deepEquals(Object other) {
    return other instanceof Term && Order.compare(this, (Term) other) == 0;
  }

  /** Compares by the names of the operators, and then by the slots from left to right. */
  public int compareToLPO(Object other) {
    return Order.compare(this, (Term) other);
  }

  @Override
  public int compareTo(Object other) {
    return Order.compare(this, (Term) other);
  }

  public void toStringBuilder(StringBuilder buffer) {
    Printer.print(this, buffer);
  }

  @Override
  public String toString() {
    StringBuilder buffer = new StringBuilder();
    toStringBuilder(buffer);
    return buffer.toString();
  }

  /** Returns a number that no other living term has. */
  public int getUniqueIdentifier() {
    return Identifiers.of(this);
  }
}
