import rules.algebra.types.*;

// Normalising by `rules`: differentiates a random formula three times, SIZE times over.
public class Rules {
  %gom {
    module Algebra
    abstract syntax
    E = zero() | one() | x() | add(l:E, r:E) | mul(l:E, r:E) | diff(e:E)

    module Algebra:rules() {
      add(zero(), e) -> e
      add(e, zero()) -> e
      mul(zero(), _) -> zero()
      mul(_, zero()) -> zero()
      mul(one(), e) -> e
      mul(e, one()) -> e
      diff(zero()) -> zero()
      diff(one()) -> zero()
      diff(x()) -> one()
      diff(add(a, b)) -> add(diff(a), diff(b))
      diff(mul(a, b)) -> add(mul(diff(a), b), mul(a, diff(b)))
    }
  }

  static long seed = 1;

  static E grow(int depth) {
    seed = seed * 48271 % 2147483647L;
    int pick = (int) (seed % 4);
    if (depth == 0) { return pick == 0 ? `one() : `x(); }
    E l = grow(depth - 1);
    E r = grow(depth - 1);
    return pick < 2 ? `add(l, r) : `mul(l, r);
  }

  static int size(E e) {
    %match(e) { (add|mul)(l, r) -> { return 1 + size(`l) + size(`r); } }
    return 1;
  }

  public static void main(String[] args) {
    long sum = 0;
    for (int round = Integer.parseInt(args[0]); round > 0; round--) {
      sum = (sum * 31 + size(`diff(diff(diff(grow(6)))))) % 1000000007L;
    }
    System.out.println(sum);
  }
}
