import static org.junit.Assert.assertEquals;

import org.junit.Test;

public class MainTest {
  %include { expr/Expr.tom }

  @Test
  public void addsNumbers() {
    assertEquals(`num(5), Main.simplify(`add(num(2), num(3))));
  }
}
