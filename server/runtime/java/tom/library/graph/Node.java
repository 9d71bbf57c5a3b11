package tom.library.graph;

import java.util.HashSet;
import java.util.Set;
import tom.library.gom.Sort;
import tom.library.gom.Symbol;

/** A node of a term graph: an operator with children, a builtin value, or a pointer to another node. */
final class Node {
  final Sort sort;

  /** The operator. It is {@code null} for a builtin value and for a pointer. */
  Symbol operator;

  Object builtin;
  Node[] children = {};

  /** The node that this one stands for, if it is a pointer or has been rewritten. */
  Node target;

  Node(Sort sort) {
    this.sort = sort;
  }

  /** Follows pointers to the end. Returns {@code null} if they only go round. */
  Node resolved() {
    Set<Node> seen = new HashSet<>();
    Node node = this;
    while (node != null && node.target != null) {
      node = seen.add(node) ? node.target : null;
    }
    return node;
  }
}
