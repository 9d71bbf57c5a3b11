import java.util.Arrays;

/**
 * The yardstick for the compiled programs: the same results from plain objects and arrays, with no sharing, no
 * patterns and no strategies. It takes a program's name and its size.
 */
public final class Plain {
  private static final long MODULUS = 1000000007L;
  private static final int NUMBER = 0;
  private static final int ADD = 1;
  private static final int MULTIPLY = 2;
  private static final Node ZERO = new Node(NUMBER, 0, null, null);
  private static final Node ONE = new Node(NUMBER, 1, null, null);
  private static final Node X = new Node(NUMBER, 2, null, null);

  private static long seed = 1;
  private static long sum;

  private static final class Node {
    final int kind;
    final int value;
    final Node left;
    final Node right;

    Node(int kind, int value, Node left, Node right) {
      this.kind = kind;
      this.value = value;
      this.left = left;
      this.right = right;
    }
  }

  private Plain() {}

  private static int random(int bound) {
    seed = seed * 48271 % 2147483647L;
    return (int) (seed % bound);
  }

  private static void record(int value) {
    sum = (sum * 31 + value) % MODULUS;
  }

  private static Node next(Node number) {
    return new Node(NUMBER, 0, number, null);
  }

  private static Node plus(Node one, Node other) {
    return other == ZERO ? one : next(plus(one, other.left));
  }

  private static Node fib(Node n) {
    return n == ZERO || n.left == ZERO ? next(ZERO) : plus(fib(n.left), fib(n.left.left));
  }

  private static void fib(int size) {
    for (int round = 0; round < size; round++) {
      Node n = ZERO;
      for (int i = 0; i < 16 + round % 3; i++) {
        n = next(n);
      }
      int value = 0;
      for (Node rest = fib(n); rest != ZERO; rest = rest.left) {
        value++;
      }
      record(value);
    }
  }

  private static Node tree(int depth) {
    int pick = random(1009);
    return depth == 0
        ? new Node(NUMBER, pick, null, null)
        : new Node(pick % 2 == 0 ? ADD : MULTIPLY, 0, tree(depth - 1), tree(depth - 1));
  }

  private static Node bumped(Node node) {
    return node.kind == NUMBER
        ? new Node(NUMBER, (node.value * 7 + 1) % 1009, null, null)
        : new Node(node.kind, 0, bumped(node.left), bumped(node.right));
  }

  private static int folded(Node node) {
    if (node.kind == NUMBER) {
      return node.value;
    }
    int left = folded(node.left);
    int right = folded(node.right);
    return (node.kind == ADD ? left + right : left * right + 1) % 10007;
  }

  private static void walk(int size) {
    Node tree = tree(14);
    for (int round = 0; round < size; round++) {
      tree = bumped(tree);
      record(folded(tree));
    }
  }

  private static void wide(int size) {
    Node whole = null;
    for (int i = 0; i < 1000; i++) {
      whole = new Node(random(200), 0, whole, null);
    }
    for (int round = 0; round < size; round++) {
      for (Node rest = whole; rest != null; rest = rest.left) {
        sum += rest.kind;
      }
    }
  }

  /** Returns a copy with the first pair that is out of order swapped, or {@code null} if there is none. */
  private static int[] swapped(int[] row) {
    for (int i = 0; i < row.length; i++) {
      for (int j = i + 1; j < row.length; j++) {
        if (row[i] > row[j]) {
          int[] copy = row.clone();
          copy[i] = row[j];
          copy[j] = row[i];
          return copy;
        }
      }
    }
    return null;
  }

  private static void stars(int size) {
    for (int round = 0; round < size; round++) {
      int[] row = new int[60];
      for (int i = row.length - 1; i >= 0; i--) {
        row[i] = random(100);
      }
      for (int[] next = swapped(row); next != null; next = swapped(row)) {
        row = next;
      }
      Arrays.stream(row).distinct().forEach(Plain::record);
    }
  }

  private static Node add(Node left, Node right) {
    return left == ZERO ? right : right == ZERO ? left : new Node(ADD, 0, left, right);
  }

  private static Node multiply(Node left, Node right) {
    if (left == ZERO || right == ZERO) {
      return ZERO;
    }
    return left == ONE ? right : right == ONE ? left : new Node(MULTIPLY, 0, left, right);
  }

  private static Node derivative(Node node) {
    if (node.kind == NUMBER) {
      return node == X ? ONE : ZERO;
    }
    Node left = derivative(node.left);
    Node right = derivative(node.right);
    return node.kind == ADD ? add(left, right) : add(multiply(left, node.right), multiply(node.left, right));
  }

  private static Node formula(int depth) {
    int pick = random(4);
    if (depth == 0) {
      return pick == 0 ? ONE : X;
    }
    return pick < 2 ? add(formula(depth - 1), formula(depth - 1)) : multiply(formula(depth - 1), formula(depth - 1));
  }

  private static int size(Node node) {
    return node.kind == NUMBER ? 1 : 1 + size(node.left) + size(node.right);
  }

  private static void rules(int size) {
    for (int round = 0; round < size; round++) {
      record(size(derivative(derivative(derivative(formula(6))))));
    }
  }

  /** Runs one program. */
  public static void main(String[] args) {
    int size = Integer.parseInt(args[1]);
    switch (args[0]) {
      case "Fib": fib(size); break;
      case "Walk": walk(size); break;
      case "Wide": wide(size); break;
      case "Stars": stars(size); break;
      case "Rules": rules(size); break;
      default: throw new IllegalArgumentException("no program is named " + args[0]);
    }
    System.out.println(sum);
  }
}
