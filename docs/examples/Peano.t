import peano.nat.types.*;

/** Addition on Peano numbers, with the signature in the same file. */
public class Peano {
  %gom {
    module Nat
    abstract syntax
    Nat = zero()        // The first number.
        | suc(pred:Nat) // The number after `pred`.
  }

  static Nat plus(Nat left, Nat right) {
    %match(Nat left, Nat right) {
      x, zero() -> { return `x; }
      x, suc(y) -> { return `suc(plus(x, y)); }
    }
    throw new IllegalArgumentException();
  }

  public static void main(String[] args) {
    System.out.println(plus(`suc(zero()), `suc(suc(zero()))));
  }
}
