package tom.library.aterms;

import aterm.ATerm;
import aterm.ATermAppl;
import aterm.ATermFactory;
import aterm.ATermInt;
import aterm.ATermList;
import aterm.ATermLong;
import aterm.ATermReal;
import aterm.pure.SingletonFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tom.library.gom.Sort;
import tom.library.gom.Symbol;
import tom.library.gom.Term;
import tom.library.utils.ATermConverter;

/** Converts between Gom's terms and those of the ATerm library. A list becomes an ATerm list. */
public final class ATerms {
  public static final ATermFactory FACTORY = SingletonFactory.getInstance();
  public static final Sort ATERM = Sort.builtin("ATerm", FACTORY::parse);
  public static final Sort ATERM_LIST = Sort.builtin("ATermList", text -> ATermList.class.cast(FACTORY.parse(text)));

  private ATerms() {}

  /** Converts a term, or the value of a builtin slot. */
  public static ATerm toATerm(Object value) {
    if (!(value instanceof Term)) {
      return ofBuiltin(value);
    }
    Term term = (Term) value;
    ATerm[] arguments = Arrays.stream(term.$arguments()).map(ATerms::toATerm).toArray(ATerm[]::new);
    if (!term.$isList()) {
      return FACTORY.makeAppl(FACTORY.makeAFun(term.symbolName(), arguments.length, false), arguments);
    }
    ATermList list = FACTORY.makeList();
    for (int i = arguments.length - 1; i >= 0; i--) {
      list = list.insert(arguments[i]);
    }
    return list;
  }

  private static ATerm ofBuiltin(Object value) {
    if (value instanceof ATerm) {
      return (ATerm) value;
    } else if (value instanceof String) {
      return FACTORY.makeAppl(FACTORY.makeAFun((String) value, 0, true));
    } else if (value instanceof Long) {
      return FACTORY.makeLong((Long) value);
    } else if (value instanceof Double || value instanceof Float) {
      return FACTORY.makeReal(((Number) value).doubleValue());
    } else if (value instanceof Boolean) {
      return FACTORY.makeInt((Boolean) value ? 1 : 0);
    }
    return FACTORY.makeInt(value instanceof Character ? (Character) value - '0' : (Integer) value);
  }

  /** Converts to a sort. An ATerm that does not fit it gives an {@link IllegalArgumentException}. */
  public static Object fromTerm(Sort sort, ATerm given, ATermConverter converter) {
    ATerm term = converter.convert(given);
    if (sort.isBuiltin()) {
      return toBuiltin(sort, term);
    }
    if (term instanceof ATermList) {
      IllegalArgumentException failure = misfit(sort, term);
      for (Symbol list : sort.lists()) {
        try {
          return make(list, (ATermList) term, converter);
        } catch (IllegalArgumentException ofElement) {
          failure.addSuppressed(ofElement);
        }
      }
      throw failure;
    }
    Symbol symbol = term instanceof ATermAppl ? sort.symbol(((ATermAppl) term).getName()) : null;
    if (symbol == null || ((ATermAppl) term).isQuoted() || !symbol.takes(((ATermAppl) term).getArity())) {
      throw misfit(sort, term);
    }
    return make(symbol, ((ATermAppl) term).getArguments(), converter);
  }

  private static Term make(Symbol symbol, ATermList arguments, ATermConverter converter) {
    List<Object> converted = new ArrayList<>();
    for (ATermList rest = arguments; !rest.isEmpty(); rest = rest.getNext()) {
      converted.add(fromTerm(symbol.sortOf(converted.size()), rest.getFirst(), converter));
    }
    return symbol.make(converted.toArray());
  }

  private static Object toBuiltin(Sort sort, ATerm term) {
    if (sort == ATERM || (sort == ATERM_LIST && term instanceof ATermList)) {
      return term;
    } else if (sort == Sort.STRING && term instanceof ATermAppl && ((ATermAppl) term).isQuoted()) {
      return ((ATermAppl) term).getName();
    } else if (sort == Sort.LONG && term instanceof ATermLong) {
      return ((ATermLong) term).getLong();
    } else if (sort == Sort.DOUBLE && term instanceof ATermReal) {
      return ((ATermReal) term).getReal();
    } else if (sort == Sort.FLOAT && term instanceof ATermReal) {
      return (float) ((ATermReal) term).getReal();
    } else if (sort == Sort.INT && term instanceof ATermInt) {
      return ((ATermInt) term).getInt();
    } else if (sort == Sort.CHAR && term instanceof ATermInt) {
      return (char) (((ATermInt) term).getInt() + '0');
    } else if (sort == Sort.BOOLEAN && term instanceof ATermInt) {
      return ((ATermInt) term).getInt() != 0;
    }
    throw misfit(sort, term);
  }

  private static IllegalArgumentException misfit(Sort sort, ATerm term) {
    return new IllegalArgumentException((term instanceof ATermList ? "a list" : term) + " is not a " + sort.name);
  }
}
