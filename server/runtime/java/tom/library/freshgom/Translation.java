package tom.library.freshgom;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import tom.library.gom.Sort;
import tom.library.gom.Symbol;
import tom.library.gom.Term;

/**
 * Rebuilds a term with other variables, following the scopes of its binders. The scoping rules are those
 * of Pottier's AlphaCaml.
 *
 * <p>In {@code Let(letin(x, u, t))} with {@code outer u} and {@code inner t}, it asks {@link #bind} what
 * {@code x} becomes, and uses that in the pattern and in {@code t}, but not in {@code u}.
 */
abstract class Translation {
  /** What the variables in scope become, as a chain from the innermost binder outwards. */
  static final class Scope {
    final Sort sort;
    final Object variable;
    final Object image;
    final Scope outer;

    Scope(Sort sort, Object variable, Object image, Scope outer) {
      this.sort = sort;
      this.variable = variable;
      this.image = image;
      this.outer = outer;
    }
  }

  /** Returns what a variable becomes under its binder. */
  abstract Object bind(Sort sort, Object variable, Scope scope);

  /** Returns what a variable with no binder becomes. */
  Object free(Object variable) {
    return variable;
  }

  /** Returns the operator to rebuild a term with. */
  Symbol operatorFor(Term term) {
    return term.$symbol();
  }

  /** Returns the operator of the other copy: {@code RawApp} for {@code App}, and the reverse. */
  static Symbol twinOf(Term term) {
    Nominal nominal = (Nominal) term;
    return nominal.$twinSort().symbol(nominal.$isRaw() ? term.$name().substring("Raw".length()) : "Raw" + term.$name());
  }

  /** Returns the sort of the atom that an argument is or names, or {@code null}. */
  private static Sort atomSort(Term term, int position, Object argument) {
    if (argument instanceof Atom) {
      return ((Term) argument).$sort();
    }
    boolean mayBeName = argument instanceof String && ((Nominal) term).$isRaw();
    Sort twin = mayBeName ? twinOf(term).sortOf(position) : Sort.STRING;
    return twin.isBuiltin() ? null : twin;
  }

  private static char roleOf(Term term, int position) {
    return ((Nominal) term).$roles().charAt(term.$isList() ? 0 : position);
  }

  /** Passes each variable that a pattern binds to an action, from left to right. */
  static void forEachBound(Term pattern, BiConsumer<Sort, Object> action) {
    Object[] arguments = pattern.$arguments();
    for (int i = 0; i < arguments.length; i++) {
      if (roleOf(pattern, i) == '.') {
        Sort sort = atomSort(pattern, i, arguments[i]);
        if (Arrays.asList(((Nominal) pattern).$binds()).contains(sort)) {
          action.accept(sort, arguments[i]);
        } else if (isPattern(arguments[i])) {
          forEachBound((Term) arguments[i], action);
        }
      }
    }
  }

  private static boolean isPattern(Object value) {
    return value instanceof Nominal && ((Nominal) value).$binds().length > 0;
  }

  /** Translates a whole term. A pattern is taken with the variables that it binds. */
  final Term translate(Term term, Scope scope) {
    if (!isPattern(term)) {
      return rebuild(term, scope, scope);
    }
    Set<List<Object>> bound = new LinkedHashSet<>();
    forEachBound(term, (sort, variable) -> bound.add(Arrays.asList(sort, variable)));
    Scope inner = scope;
    for (List<Object> pair : bound) {
      Sort sort = (Sort) pair.get(0);
      inner = new Scope(sort, pair.get(1), bind(sort, pair.get(1), inner), inner);
    }
    return rebuild(term, scope, inner);
  }

  final Term rebuild(Term term, Scope outer, Scope inner) {
    Object[] arguments = term.$arguments();
    for (int i = 0; i < arguments.length; i++) {
      char role = roleOf(term, i);
      Scope scope = role == 'O' || role == 'N' ? outer : inner;
      Sort sort = atomSort(term, i, arguments[i]);
      if (sort != null) {
        arguments[i] = imageOf(sort, arguments[i], scope);
      } else if (role == '.' && isPattern(term) && isPattern(arguments[i])) {
        arguments[i] = rebuild((Term) arguments[i], outer, inner);
      } else if (arguments[i] instanceof Nominal) {
        arguments[i] = translate((Term) arguments[i], scope);
      }
    }
    return operatorFor(term).make(arguments);
  }

  private Object imageOf(Sort sort, Object variable, Scope innermost) {
    for (Scope scope = innermost; scope != null; scope = scope.outer) {
      if (scope.sort == sort && scope.variable.equals(variable)) {
        return scope.image;
      }
    }
    return free(variable);
  }
}
