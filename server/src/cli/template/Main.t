import expr.types.*;

public class Main {
  %include { expr/Expr.tom }

  /** Simplifies the top of an expression, or gives it back. */
  static Expr simplify(Expr e) {
    %match(e) {
      add(num(0), x) -> { return `x; }
      mul(num(1), x) -> { return `x; }
      add(num(a), num(b)) -> { return `num(a + b); }
    }
    return e;
  }

  public static void main(String[] args) {
    Expr e = `mul(num(1), add(name("x"), num(2)));
    System.out.println(e + " is " + simplify(e));
  }
}
