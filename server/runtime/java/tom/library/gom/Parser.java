package tom.library.gom;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Reads a term of a given sort. It keeps its own stack, so any depth is fine.
 *
 * <p>Besides what {@link Printer} writes, it takes the ATerm library's way of writing: {@code f(a)} for
 * {@code f(a())}, {@code [a,b]} for the sort's first list operator, and annotations in braces, which it drops.
 */
public final class Parser {
  /** An application whose closing bracket is yet to come. */
  private static final class Open {
    final Symbol symbol;
    final char closer;
    final List<Object> arguments = new ArrayList<>();

    Open(Symbol symbol, char closer) {
      this.symbol = symbol;
      this.closer = closer;
    }

    boolean takesMore() {
      return symbol.isList || arguments.size() < symbol.arity();
    }
  }

  private final String text;
  private final Deque<Open> open = new ArrayDeque<>();
  private int at;

  private Parser(String text) {
    this.text = text;
  }

  /** Reads a whole text. A malformed one gives an {@link IllegalArgumentException} that says where. */
  public static Term parse(Sort sort, String text) {
    return new Parser(text).whole(sort);
  }

  public static Term parse(Sort sort, InputStream stream) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 13];
    for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
      bytes.write(buffer, 0, count);
    }
    return parse(sort, bytes.toString("UTF-8"));
  }

  private Term whole(Sort sort) {
    Object value = start(sort);
    while (!open.isEmpty()) {
      Open innermost = open.peek();
      if (value != null) {
        innermost.arguments.add(value);
      }
      if (innermost.symbol.takes(innermost.arguments.size()) && take(innermost.closer)) {
        value = finish(open.pop());
      } else if (innermost.takesMore() && (value == null || take(','))) {
        value = start(innermost.symbol.sortOf(innermost.arguments.size()));
      } else {
        String comma = innermost.symbol.isList ? "`,` or " : "";
        boolean mayClose = innermost.symbol.takes(innermost.arguments.size());
        throw error(mayClose ? "expected " + comma + "`" + innermost.closer + "`" : "expected `,`");
      }
    }
    skipSpace();
    if (at < text.length()) {
      throw error("expected the end of the text");
    }
    return (Term) value;
  }

  /** Reads a value that has no arguments, or else opens an application and returns {@code null}. */
  private Object start(Sort sort) {
    skipSpace();
    int start = at;
    if (sort.isBuiltin()) {
      skipBalanced(",)]");
      try {
        return sort.reader.apply(text.substring(start, at).trim());
      } catch (RuntimeException malformed) {
        at = start;
        throw error("expected a value of sort " + sort.name);
      }
    }
    if (text.startsWith("[", at) && !sort.lists().isEmpty()) {
      at++;
      open.push(new Open(sort.lists().get(0), ']'));
      return null;
    }
    while (at < text.length() && (Character.isJavaIdentifierPart(text.charAt(at)) || text.charAt(at) == '-')) {
      at++;
    }
    Symbol symbol = sort.symbol(text.substring(start, at));
    if (symbol == null) {
      at = start;
      throw error("expected an operator of sort " + sort.name);
    }
    if (take('(')) {
      open.push(new Open(symbol, ')'));
      return null;
    }
    if (!symbol.takes(0)) {
      throw error("expected `(`");
    }
    return finish(new Open(symbol, ')'));
  }

  private Term finish(Open application) {
    if (take('{')) {
      skipBalanced("}");
      if (!take('}')) {
        throw error("expected `}`");
      }
    }
    return application.symbol.make(application.arguments.toArray());
  }

  private void skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  private boolean take(char expected) {
    skipSpace();
    boolean isThere = at < text.length() && text.charAt(at) == expected;
    at += isThere ? 1 : 0;
    return isThere;
  }

  /** Moves on to the first of some characters that is in no brackets and no string. */
  private void skipBalanced(String ends) {
    int depth = 0;
    boolean isInString = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (isInString || c == '"') {
        at += c == '\\' && at + 1 < text.length() ? 1 : 0;
        isInString ^= c == '"';
      } else if (depth == 0 && ends.indexOf(c) >= 0) {
        return;
      } else {
        depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
      }
    }
  }

  static String unquote(String quoted) {
    if (!quoted.startsWith("\"")) {
      throw new IllegalArgumentException(quoted);
    }
    StringBuilder value = new StringBuilder();
    int at = 1;
    while (quoted.charAt(at) != '"') {
      char c = quoted.charAt(at++);
      int escape = c == '\\' ? Printer.ESCAPES.indexOf(quoted.charAt(at)) : -1;
      if (escape >= 0) {
        value.append(Printer.ESCAPED.charAt(escape));
        at++;
      } else if (c == '\\' && Character.isDigit(quoted.charAt(at))) {
        value.append((char) Integer.parseInt(quoted.substring(at, at + 3), 8));
        at += 3;
      } else {
        value.append(c);
      }
    }
    if (at + 1 != quoted.length()) {
      throw new IllegalArgumentException(quoted);
    }
    return value.toString();
  }

  private IllegalArgumentException error(String problem) {
    int line = 1 + (int) text.substring(0, at).chars().filter(c -> c == '\n').count();
    int column = at - text.lastIndexOf('\n', at - 1);
    String ahead = text.substring(at, Math.min(text.length(), at + 20));
    String found = ahead.isEmpty() ? "the end of the text" : "`" + ahead + "`";
    return new IllegalArgumentException("line " + line + ", column " + column + ": " + problem + ", and found " + found);
  }
}
