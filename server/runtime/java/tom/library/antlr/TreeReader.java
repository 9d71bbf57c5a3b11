package tom.library.antlr;

import java.util.ArrayList;
import java.util.List;
import org.antlr.runtime.Token;
import org.antlr.runtime.tree.Tree;
import tom.library.gom.Sort;
import tom.library.gom.Symbol;
import tom.library.gom.Term;

/** Turns the tree of an ANTLR 3 parser into a term. The type of each node's token names an operator. */
public final class TreeReader {
  private final int firstType;
  private final List<Symbol> operators = new ArrayList<>();

  /** Makes a reader whose operators have the token types from {@code firstType} up. */
  public TreeReader(int firstType) {
    this.firstType = firstType;
  }

  /** Gives the next token types to some operators of a sort, whose names are parted by spaces. */
  public TreeReader with(Sort sort, String names) {
    for (String name : names.split(" ")) {
      operators.add(sort.symbol(name));
    }
    return this;
  }

  /** Returns the term of a tree, or {@code null} if its token is no operator. */
  public Term read(Tree tree) {
    if (tree.isNil()) {
      throw new IllegalArgumentException("nil term");
    }
    // ANTLR leaves a node of this type at a syntax error.
    if (tree.getType() == Token.INVALID_TOKEN_TYPE) {
      throw new IllegalArgumentException("bad type");
    }
    int number = tree.getType() - firstType;
    if (number < 0 || number >= operators.size()) {
      return null;
    }
    Symbol operator = operators.get(number);
    Object[] arguments = new Object[tree.getChildCount()];
    if (!operator.takes(arguments.length)) {
      throw new IllegalArgumentException(
          "Node " + operator.name + ": " + operator.arity() + " child(s) expected, but " + arguments.length + " found");
    }
    for (int i = 0; i < arguments.length; i++) {
      Sort sort = operator.sortOf(i);
      Tree child = tree.getChild(i);
      arguments[i] = sort.isBuiltin() ? readBuiltin(sort, child.getText()) : read(child);
      if (arguments[i] == null) {
        throw new IllegalArgumentException(
            "line " + child.getLine() + ": `" + child.getText() + "` is no operator, so it cannot be in a " + operator.name);
      }
    }
    return operator.make(arguments);
  }

  private static Object readBuiltin(Sort sort, String text) {
    if (sort == Sort.STRING) {
      return text;
    } else if (sort == Sort.BOOLEAN) {
      return Boolean.valueOf(text);
    } else if (sort == Sort.LONG) {
      return Long.valueOf(text);
    } else if (sort == Sort.CHAR) {
      return text.charAt(0);
    }
    return sort.reader.apply(text);
  }
}
