package tom.library.utils;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Collectors;
import tom.library.gom.Printer;
import tom.library.gom.Term;
import tom.library.sl.MuVar;
import tom.library.sl.Path;
import tom.library.sl.Position;
import tom.library.sl.Strategy;
import tom.library.sl.Visitable;
import tom.library.sl.VisitableBuiltin;
import tom.library.sl.VisitableIntrospector;

/** Draws terms and strategies, as text or in the dot language of Graphviz. */
public class Viewer {
  private static final String LINE = "\u2500";
  private static final String FORK = "\u252c";
  private static final String BRANCH = "\u251c";
  private static final String LAST_BRANCH = "\u2514";
  private static final String TRUNK = "\u2502";

  private Viewer() {}

  /** Prints the tree. No window is opened. */
  public static void display(Visitable term) {
    toTree(term);
  }

  public static void toTree(Visitable term) {
    System.out.println(tree(term));
  }

  public static void toTree(Visitable term, Writer output) throws IOException {
    output.write(tree(term));
    output.flush();
  }

  public static void toDot(Visitable term) {
    System.out.println(dot(term));
  }

  public static void toDot(Visitable term, Writer output) throws IOException {
    output.write(dot(term));
    output.flush();
  }

  private static String tree(Visitable term) {
    StringBuilder out = new StringBuilder();
    drawTree(term, "", out);
    return out.toString();
  }

  private static void drawTree(Object node, String margin, StringBuilder out) {
    String label = labelOf(node);
    Object[] children = node instanceof Term ? ((Term) node).$arguments() : childrenOf(node);
    String below = margin + String.join("", Collections.nCopies(label.length() + 2, " "));
    out.append(LINE).append(label);
    for (int i = 0; i < children.length; i++) {
      boolean isLast = i + 1 == children.length;
      if (i == 0) {
        out.append(LINE).append(isLast ? LINE : FORK);
      } else {
        out.append('\n').append(below).append(isLast ? LAST_BRANCH : BRANCH);
      }
      drawTree(children[i], below + (isLast ? " " : TRUNK), out);
    }
  }

  private static String dot(Visitable term) {
    StringBuilder out = new StringBuilder(term instanceof Strategy ? "digraph strategy" : "digraph visitable");
    drawDot(term, Position.make(), out.append(" {\nordering=out;\n"));
    return out.append('}').toString();
  }

  private static void drawDot(Object node, Position position, StringBuilder out) {
    String label = node instanceof VisitableBuiltin ? node.toString() : node instanceof Path ? "" : labelOf(node);
    String name = nameOf(position);
    out.append("  " + name + " [label=\"" + label.replace("\\", "\\\\").replace("\"", "\\\"") + "\"];\n");
    if (position.length() > 0) {
      out.append("  " + nameOf(position.up()) + " -> " + name + ";\n");
    }
    if (node instanceof Path) {
      out.append("  " + name + " -> " + nameOf(position.add((Path) node).getCanonicalPath()) + ";\n");
    }
    Object[] children = childrenOf(node);
    for (int i = 0; i < children.length; i++) {
      drawDot(children[i], position.down(i + 1), out);
    }
  }

  private static String nameOf(Path position) {
    return Arrays.stream(position.toIntArray()).mapToObj(String::valueOf).collect(Collectors.joining("_", "p", ""));
  }

  private static Object[] childrenOf(Object node) {
    return VisitableIntrospector.getInstance().getChildren(node);
  }

  private static String labelOf(Object node) {
    if (node instanceof Term) {
      return ((Term) node).$name();
    } else if (node instanceof MuVar) {
      return ((MuVar) node).getName();
    } else if (node instanceof Visitable && !(node instanceof VisitableBuiltin)) {
      return node.getClass().getSimpleName();
    }
    StringBuilder value = new StringBuilder();
    Printer.print(node, value);
    return value.toString();
  }
}
