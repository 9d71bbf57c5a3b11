/** Each rule here has one mistake. */
public class Mistakes {
  %include { numbers.tom }

  static Object simplify(Object term) {
    %match(term) {
      when(x, x)      -> { return `x; }
      plus(x, zero)   -> { return `x; }
      abs(minus(n))   -> { return `suc(abs(n)); }
      total(seq(xs*)) -> { return xs; }
    }
    return term;
  }
}
