package tom.library.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import tom.library.gom.Sort;

/** One side of a graph rule, such as {@code g(l:a(), &l)}. Its methods make the parts. */
public abstract class Shape {
  private Shape() {}

  /** Whether a node has this shape. It adds the variables and labels to {@code names}. */
  abstract boolean matches(Node node, Map<String, Node> names, List<BooleanSupplier> later);

  /** Makes the nodes of a right side. Each reference is resolved by one of the tasks in {@code later}. */
  abstract Node build(Map<String, Node> names, List<Runnable> later);

  public static Shape operator(Sort sort, String name, Shape... arguments) {
    return new Shape() {
      @Override
      boolean matches(Node node, Map<String, Node> names, List<BooleanSupplier> later) {
        boolean fits = node != null && node.operator == sort.symbol(name) && node.children.length == arguments.length;
        for (int i = 0; fits && i < arguments.length; i++) {
          fits = arguments[i].matches(node.children[i].resolved(), names, later);
        }
        return fits;
      }

      @Override
      Node build(Map<String, Node> names, List<Runnable> later) {
        Node node = new Node(sort);
        node.operator = sort.symbol(name);
        node.children = Arrays.stream(arguments).map(argument -> argument.build(names, later)).toArray(Node[]::new);
        return node;
      }
    };
  }

  public static Shape builtin(Object value) {
    return new Shape() {
      @Override
      boolean matches(Node node, Map<String, Node> names, List<BooleanSupplier> later) {
        return node != null && value.equals(node.builtin);
      }

      @Override
      Node build(Map<String, Node> names, List<Runnable> later) {
        Node node = new Node(null);
        node.builtin = value;
        return node;
      }
    };
  }

  /** Makes a variable. One that occurs twice on the left matches graphs that are written alike. */
  public static Shape variable(String name) {
    return new Shape() {
      @Override
      boolean matches(Node node, Map<String, Node> names, List<BooleanSupplier> later) {
        Node earlier = node == null || name.equals("_") ? null : names.putIfAbsent(name, node);
        return earlier == null ? node != null || name.equals("_") : Graph.normalized(earlier).equals(Graph.normalized(node));
      }

      @Override
      Node build(Map<String, Node> names, List<Runnable> later) {
        return names.get(name);
      }
    };
  }

  /** Makes {@code l:p}. On the right side, a label of the left redirects all that pointed at its node. */
  public static Shape labelled(String label, Shape inner) {
    return new Shape() {
      @Override
      boolean matches(Node node, Map<String, Node> names, List<BooleanSupplier> later) {
        names.put("&" + label, node);
        return node != null && inner.matches(node, names, later);
      }

      @Override
      Node build(Map<String, Node> names, List<Runnable> later) {
        Node node = inner.build(names, later);
        Node old = names.put("&" + label, node);
        if (old != null && old != node) {
          later.add(() -> old.target = node);
        }
        return node;
      }
    };
  }

  /** Makes {@code &l}, which is the very node that has the label. */
  public static Shape reference(Sort sort, String label) {
    return new Shape() {
      @Override
      boolean matches(Node node, Map<String, Node> names, List<BooleanSupplier> later) {
        later.add(() -> names.get("&" + label) == node);
        return true;
      }

      @Override
      Node build(Map<String, Node> names, List<Runnable> later) {
        Node pointer = new Node(sort);
        later.add(() -> pointer.target = names.get("&" + label));
        return pointer;
      }
    };
  }
}
