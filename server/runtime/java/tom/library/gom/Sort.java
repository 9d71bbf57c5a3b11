package tom.library.gom;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A sort, for code that builds terms which it does not know beforehand. */
public final class Sort {
  public static final Sort INT = builtin("int", Integer::valueOf);
  public static final Sort LONG = builtin("long", text -> Long.valueOf(text.replaceFirst("[lL]$", "")));
  public static final Sort FLOAT = builtin("float", Float::valueOf);
  public static final Sort DOUBLE = builtin("double", Double::valueOf);
  public static final Sort CHAR = builtin("char", text -> (char) (Integer.parseInt(text) + '0'));
  public static final Sort BOOLEAN = builtin("boolean", text -> Integer.parseInt(text) != 0);
  public static final Sort STRING = builtin("String", Parser::unquote);

  public final String name;

  /** Reads a value as {@link Printer} writes it. It is {@code null} for a sort of Gom's own. */
  public final Function<String, Object> reader;

  private final IntFunction<Symbol> describe;
  private final List<Symbol> byTag = new ArrayList<>();
  private final Map<String, Symbol> byName = new LinkedHashMap<>();

  /** Makes a sort of Gom's own. {@code describe} gives the operator of a tag, or {@code null} after the last. */
  public Sort(String name, IntFunction<Symbol> describe) {
    this(name, null, describe);
  }

  private Sort(String name, Function<String, Object> reader, IntFunction<Symbol> describe) {
    this.name = name;
    this.reader = reader;
    this.describe = describe;
  }

  public static Sort builtin(String name, Function<String, Object> reader) {
    return new Sort(name, reader, tag -> null);
  }

  public boolean isBuiltin() {
    return reader != null;
  }

  /** Operators are looked up at the first need, since they refer to their sorts in turn. */
  private synchronized Map<String, Symbol> symbols() {
    if (byTag.isEmpty()) {
      for (Symbol next = describe.apply(0); next != null; next = describe.apply(byTag.size())) {
        byTag.add(next);
        byName.put(next.name, next);
      }
      for (Symbol cons : byTag) {
        String list = cons.name.replaceFirst("^Cons", "");
        if (cons.arity() == 2 && byName.containsKey("Empty" + list)) {
          byName.putIfAbsent(list, Symbol.ofList(list, byName.get("Empty" + list), cons));
        }
      }
    }
    return byName;
  }

  /** Returns the operator of a name, or {@code null}. */
  public Symbol symbol(String operator) {
    return symbols().get(operator);
  }

  public Symbol symbol(int tag) {
    symbols();
    return byTag.get(tag);
  }

  public List<Symbol> lists() {
    List<Symbol> lists = new ArrayList<>(symbols().values());
    lists.removeIf(symbol -> !symbol.isList);
    return lists;
  }
}
