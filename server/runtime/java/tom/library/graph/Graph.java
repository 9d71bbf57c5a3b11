package tom.library.graph;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import tom.library.gom.Term;
import tom.library.sl.Path;
import tom.library.sl.Position;

/**
 * A term with labels or pointers, as nodes that can be shared.
 *
 * <p>{@code g(RefT("k"), LabT("k", a()))} and {@code g(a(), PathT(-2, 1))} are the same graph. The second
 * is its normal form, in which each node is written where a traversal from the left first comes to it.
 */
public final class Graph {
  final Node root;
  private final Map<String, Node> labelled = new HashMap<>();

  /** The pointers that have been read, each with what finds its target once all nodes exist. */
  private final Map<Node, Supplier<Node>> pointers = new LinkedHashMap<>();

  public Graph(Term term) {
    root = read(term, Position.make());
    pointers.forEach((pointer, target) -> pointer.target = target.get());
  }

  private Node read(Object value, Position position) {
    if (!(value instanceof Term)) {
      Node leaf = new Node(null);
      leaf.builtin = value;
      return leaf;
    }
    Term term = (Term) value;
    Node node = new Node(term.$sort());
    if (term instanceof Path) {
      pointers.put(node, () -> at(position.add((Path) term).getCanonicalPath()));
    } else if (term.$name().equals("Ref" + node.sort.name)) {
      pointers.put(node, () -> withLabel((String) term.$slot(0)));
    } else if (term.$name().equals("Lab" + node.sort.name)) {
      Node inner = read(term.$slot(1), position);
      labelled.put((String) term.$slot(0), inner);
      return inner;
    } else {
      Object[] arguments = term.$arguments();
      node.operator = term.$symbol();
      node.children = new Node[arguments.length];
      Arrays.setAll(node.children, i -> read(arguments[i], position.down(i + 1)));
    }
    return node;
  }

  private Node withLabel(String label) {
    if (!labelled.containsKey(label)) {
      throw new IllegalArgumentException("no subterm has the label `" + label + "`");
    }
    return labelled.get(label);
  }

  /** Returns the node at a position. The way there may lead through pointers. */
  Node at(Path position) {
    Node node = root;
    for (int step : position.toIntArray()) {
      if (node.target == null && pointers.containsKey(node)) {
        node.target = pointers.get(node).get();
      }
      node = node.resolved();
      if (node == null || step < 1 || step > node.children.length) {
        throw new IllegalArgumentException("the term has no position " + position);
      }
      node = node.children[step - 1];
    }
    return node;
  }

  /** Writes the normal form of the graph. */
  public Term normalized() {
    return (Term) normalized(root);
  }

  static Object normalized(Node start) {
    return writeNormal(start, Position.make(), new HashMap<>());
  }

  private static Object writeNormal(Node reached, Position position, Map<Node, Position> written) {
    Node node = reached.resolved();
    if (node != null && node.operator == null) {
      return node.builtin;
    }
    Position first = node == null ? position : written.putIfAbsent(node, position);
    if (first != null) {
      return Pointer.along(reached.sort, first.sub(position));
    }
    Object[] arguments = new Object[node.children.length];
    Arrays.setAll(arguments, i -> writeNormal(node.children[i], position.down(i + 1), written));
    return node.operator.make(arguments);
  }

  private Map<Node, Position> positions() {
    Map<Node, Position> positions = new HashMap<>();
    place(root, Position.make(), positions);
    return positions;
  }

  private static void place(Node node, Position position, Map<Node, Position> positions) {
    positions.put(node, position);
    for (int i = 0; i < node.children.length; i++) {
      place(node.children[i], position.down(i + 1), positions);
    }
  }

  /** Writes each node where it is, with a path for each pointer. */
  public Term withPaths() {
    Map<Node, Position> positions = positions();
    Function<Node, Term> pointer = node -> Pointer.along(node.sort, positions.get(node.target).sub(positions.get(node)));
    return (Term) writeInPlace(root, pointer, Collections.emptyMap());
  }

  /** Writes each node where it is, with a label on those that are pointed at. */
  public Term withLabels() {
    Map<Node, String> labels = new HashMap<>();
    pointers.keySet().forEach(pointer -> labels.putIfAbsent(pointer.target, "tom_label" + (labels.size() + 1)));
    return (Term) writeInPlace(root, node -> node.sort.symbol("Ref" + node.sort.name).make(labels.get(node.target)), labels);
  }

  private static Object writeInPlace(Node node, Function<Node, Term> pointer, Map<Node, String> labels) {
    Object[] arguments = Arrays.stream(node.children).map(child -> writeInPlace(child, pointer, labels)).toArray();
    Object value = node.target != null ? pointer.apply(node) : node.operator == null ? node.builtin : node.operator.make(arguments);
    return labels.containsKey(node) ? node.sort.symbol("Lab" + node.sort.name).make(labels.get(node), value) : value;
  }

  /** Returns the position of each labelled node, in the term without its labels. */
  public HashMap<String, Position> labelPositions() {
    Map<Node, Position> positions = positions();
    HashMap<String, Position> byLabel = new HashMap<>();
    labelled.forEach((label, node) -> byLabel.put(label, positions.get(node)));
    return byLabel;
  }

  /** Exchanges two subterms, neither of which holds the other. Pointers follow them. */
  public Term swapped(Position one, Position other) {
    Node[] ofOne = at(one.up()).children;
    Node[] ofOther = at(other.up()).children;
    Node first = at(one);
    ofOne[one.toIntArray()[one.length() - 1] - 1] = at(other);
    ofOther[other.toIntArray()[other.length() - 1] - 1] = first;
    return withPaths();
  }

  /** Makes every pointer to one position point at another. */
  public Term redirected(Position from, Position to) {
    Node old = at(from);
    Node replacement = at(to);
    pointers.keySet().stream().filter(pointer -> pointer.target == old).forEach(pointer -> pointer.target = replacement);
    return withPaths();
  }
}
