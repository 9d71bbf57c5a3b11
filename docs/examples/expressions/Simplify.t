import expr.types.*;
import tom.library.sl.*;

/** Folds constants. Gom generates the included mapping from Expr.gom. */
public class Simplify {
  %include { expr/Expr.tom }
  %include { sl.tom }

  %strategy Fold() extends Identity() {
    visit Expr {
      neg(num(n)) -> { return `num(0 - n); }
      sum(terms(only)) -> only
      sum(terms(front*, num(a), middle*, num(b), back*)) -> {
        return `sum(terms(front*, middle*, back*, num(a + b)));
      }
    }
  }

  public static void main(String[] args) throws VisitFailure {
    Expr input = `sum(terms(num(1), name("x"), neg(num(3))));
    System.out.println(`InnermostId(Fold()).visit(input));
  }
}
