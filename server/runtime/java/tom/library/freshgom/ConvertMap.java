package tom.library.freshgom;

import java.util.LinkedHashMap;

/** The atom that each name stands for, when a raw term is converted. */
public class ConvertMap<T extends Atom> extends LinkedHashMap<String, T> {
  private static final long serialVersionUID = 1L;

  public ConvertMap() {}
}
