package tom.library.freshgom;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import tom.library.gom.Sort;
import tom.library.gom.Symbol;
import tom.library.gom.Term;

/** The operations of Fresh Gom, which the generated methods call. */
public final class Fresh {
  private static final Map<Sort, AtomicInteger> COUNTERS = new ConcurrentHashMap<>();

  private Fresh() {}

  /** Makes an atom that was never made before. Digits at the end of the hint are dropped. */
  public static Term atom(Sort sort, String hint) {
    int number = COUNTERS.computeIfAbsent(sort, key -> new AtomicInteger()).incrementAndGet();
    return sort.symbol(0).make(number, hint.replaceFirst("(?<=\\D)\\d+$", ""));
  }

  /** Replaces atoms everywhere, bound or free. */
  public static Term rename(Term term, Map<?, ?> images) {
    return new Translation() {
      @Override
      Object bind(Sort sort, Object variable, Scope scope) {
        return free(variable);
      }

      @Override
      Object free(Object variable) {
        return images.containsKey(variable) ? images.get(variable) : variable;
      }
    }.translate(term, null);
  }

  /** Gives fresh atoms to the variables that a pattern binds. Binders further down keep theirs. */
  public static Term refresh(Term pattern) {
    Translation.Scope[] inner = {null};
    Set<Object> seen = new HashSet<>();
    Translation.forEachBound(
        pattern,
        (sort, variable) -> {
          if (seen.add(variable)) {
            inner[0] = new Translation.Scope(sort, variable, atom(sort, ((Atom) variable).gethint()), inner[0]);
          }
        });
    return new Translation() {
      @Override
      Object bind(Sort sort, Object variable, Scope scope) {
        return variable;
      }
    }.rebuild(pattern, null, inner[0]);
  }

  /** Whether two terms are equal up to the names of their bound variables. */
  public static boolean areAlike(Term one, Object other) {
    return one == other || (other instanceof Nominal && canonical(one) == canonical((Term) other));
  }

  /** Numbers the bound variables by their depth, with numbers that no fresh atom has. */
  private static Term canonical(Term term) {
    return new Translation() {
      @Override
      Object bind(Sort sort, Object variable, Scope scope) {
        return sort.symbol(0).make(scope == null ? -1 : ((Atom) scope.image).getn() - 1, "");
      }
    }.translate(term, null);
  }

  /** Gives the raw copy of a term. {@code names} has a map for each of {@code sorts}, for the free atoms. */
  public static Term export(Term term, Sort[] sorts, Map<?, ?>... names) {
    return new Crossing() {
      @Override
      Object bind(Sort sort, Object variable, Scope scope) {
        Set<Object> taken = new HashSet<>();
        for (Scope outer = scope; outer != null; outer = outer.outer) {
          taken.add(outer.sort == sort ? outer.image : null);
        }
        String hint = ((Atom) variable).gethint();
        String name = hint;
        for (int number = 1; taken.contains(name); number++) {
          name = hint + number;
        }
        return name;
      }
    }.translate(term, scopeOf(sorts, names));
  }

  /** Gives the term of a raw copy. {@code atoms} has a map for each of {@code sorts}, for the free names. */
  public static Term convert(Term raw, Sort[] sorts, Map<?, ?>... atoms) {
    return new Crossing() {
      @Override
      Object bind(Sort sort, Object variable, Scope scope) {
        return atom(sort, (String) variable);
      }
    }.translate(raw, scopeOf(sorts, atoms));
  }

  private static Translation.Scope scopeOf(Sort[] sorts, Map<?, ?>[] images) {
    Translation.Scope scope = null;
    for (int i = 0; i < images.length; i++) {
      for (Map.Entry<?, ?> entry : images[i].entrySet()) {
        scope = new Translation.Scope(sorts[i], entry.getKey(), entry.getValue(), scope);
      }
    }
    return scope;
  }

  /** A translation from a term to its raw copy, or back. */
  private abstract static class Crossing extends Translation {
    @Override
    Object free(Object variable) {
      throw new IllegalArgumentException("the variable " + variable + " is free");
    }

    @Override
    Symbol operatorFor(Term term) {
      return twinOf(term);
    }
  }

  /** Returns the variables of one sort that a pattern binds: atoms, or the names in a raw pattern. */
  @SuppressWarnings("unchecked")
  public static <T> HashSet<T> bound(Term pattern, Sort wanted) {
    HashSet<T> variables = new LinkedHashSet<>();
    Translation.forEachBound(
        pattern,
        (sort, variable) -> {
          if (sort == wanted) {
            variables.add((T) variable);
          }
        });
    return variables;
  }

  /** Gives a fresh atom to each name of one sort that a raw pattern binds. */
  @SuppressWarnings("unchecked")
  public static <T extends Atom> ConvertMap<T> atomsFor(Term raw, Sort sort) {
    ConvertMap<T> atoms = new ConvertMap<>();
    Fresh.<String>bound(raw, sort).forEach(name -> atoms.put(name, (T) atom(sort, name)));
    return atoms;
  }
}
