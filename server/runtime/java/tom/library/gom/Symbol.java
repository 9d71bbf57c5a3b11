package tom.library.gom;

import java.util.function.Function;

/** An operator, for code that builds terms which it does not know beforehand. */
public final class Symbol {
  public final String name;

  /** Whether the operator is a list, which takes any number of arguments of one sort. */
  public final boolean isList;

  private final Function<Object[], Term> maker;
  private final Sort[] slots;

  public Symbol(String name, Function<Object[], Term> maker, Sort... slots) {
    this(name, false, maker, slots);
  }

  private Symbol(String name, boolean isList, Function<Object[], Term> maker, Sort[] slots) {
    this.name = name;
    this.isList = isList;
    this.maker = maker;
    this.slots = slots;
  }

  /** Makes a list operator from the operators of its cells. */
  static Symbol ofList(String name, Symbol empty, Symbol cons) {
    Function<Object[], Term> maker =
        elements -> {
          Term list = empty.make();
          for (int i = elements.length - 1; i >= 0; i--) {
            list = cons.make(elements[i], list);
          }
          return list;
        };
    return new Symbol(name, true, maker, new Sort[] {cons.sortOf(0)});
  }

  /** Builds a term, and runs its hooks. */
  public Term make(Object... arguments) {
    return maker.apply(arguments);
  }

  public boolean takes(int count) {
    return isList || count == slots.length;
  }

  /** Returns the number of slots, which means nothing for a list. */
  public int arity() {
    return slots.length;
  }

  public Sort sortOf(int argument) {
    return slots[isList ? 0 : argument];
  }
}
