package tom.library.gom;

import java.util.ArrayDeque;
import java.util.Deque;

/** Writes a term as text that {@link Parser} reads back. It keeps its own stack, so any depth is fine. */
public final class Printer {
  /** The punctuation that waits on the stack, between the values. */
  private enum Mark {
    COMMA,
    CLOSE
  }

  static final String ESCAPED = "\n\t\b\r\f\\'\"";
  static final String ESCAPES = "ntbrf\\'\"";

  private Printer() {}

  /** Writes a term, or the value of a builtin slot. */
  public static void print(Object whole, StringBuilder out) {
    Deque<Object> pending = new ArrayDeque<>();
    pending.push(whole);
    while (!pending.isEmpty()) {
      Object next = pending.pop();
      if (next instanceof Term) {
        out.append(((Term) next).$name()).append('(');
        pending.push(Mark.CLOSE);
        Object[] arguments = ((Term) next).$arguments();
        for (int i = arguments.length - 1; i >= 0; i--) {
          pending.push(arguments[i]);
          if (i > 0) {
            pending.push(Mark.COMMA);
          }
        }
      } else if (next instanceof Mark) {
        out.append(next == Mark.COMMA ? ',' : ')');
      } else {
        printBuiltin(next, out);
      }
    }
  }

  /** Tom writes a character as its distance from the digit 0, and a truth value as 1 or 0. */
  private static void printBuiltin(Object value, StringBuilder out) {
    if (value instanceof String) {
      quote((String) value, out);
    } else if (value instanceof Character) {
      out.append((Character) value - '0');
    } else if (value instanceof Boolean) {
      out.append((Boolean) value ? 1 : 0);
    } else {
      out.append(value).append(value instanceof Long ? "l" : "");
    }
  }

  private static void quote(String text, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int escape = ESCAPED.indexOf(c);
      if (escape >= 0) {
        out.append('\\').append(ESCAPES.charAt(escape));
      } else if (c > 0xFF || Character.isLetterOrDigit(c) || (c >= ' ' && c <= '~' && c != '`')) {
        out.append(c);
      } else {
        out.append('\\').append(c / 64).append(c / 8 % 8).append(c % 8);
      }
    }
    out.append('"');
  }
}
