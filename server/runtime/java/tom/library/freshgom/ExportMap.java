package tom.library.freshgom;

import java.util.LinkedHashMap;

/** The name that each atom gets, when a term is exported. */
public class ExportMap<T extends Atom> extends LinkedHashMap<T, String> {
  private static final long serialVersionUID = 1L;

  public ExportMap() {}
}
