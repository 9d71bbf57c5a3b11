import static org.junit.Assert.*;

import java.util.*;
import java.util.stream.*;
import org.junit.Test;
import sample.types.*;
import tom.library.sl.*;

/** Sharing, printing, parsing and the order of terms, also under load. */
public class TermsTest {
  %include { sample/Sample.tom }
  %include { sl.tom }

  private static final int LONG = 100000;

  @Test
  public void equalTermsAreOneObject() {
    assertSame(`g(a(), n(1)), `g(a(), n(2)).setr(`n(1)));
    assertNotSame(`g(a(), b()), `g(b(), a()));
  }

  @Test
  public void aTermThatWasCollectedIsSharedAgain() {
    T kept = `f(n(-1));
    for (int round = 0; round < 3; round++) {
      IntStream.range(0, LONG).forEach(i -> `f(n(i)));
      System.gc();
    }
    assertSame(kept, `f(n(-1)));
    assertSame(`f(n(5)), `f(n(5)));
  }

  @Test
  public void fourThreadsBuildTheSameTerms() throws Exception {
    T[][] made = new T[4][LONG];
    List<Thread> threads = new ArrayList<>();
    for (T[] mine : made) {
      threads.add(new Thread(() -> Arrays.setAll(mine, i -> `g(n(i), n(0 - i)))));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    for (int i = 0; i < LONG; i++) {
      assertEquals(-i, made[0][i].getr().geti());
      for (T[] other : made) {
        assertSame(made[0][i], other[i]);
      }
    }
  }

  @Test
  public void builtinValuesPrintAsInTomAndReadBack() {
    String text = "q\"\n";
    T term = `values(3L, 1.5, '1', true, text);
    assertEquals("values(3l,1.5,1,1,\"q\\\"\\n\")", term.toString());
    assertSame(term, T.fromString(term.toString()));
    assertSame(`g(a(), b()), T.fromString(" g( a , b() ) "));
  }

  @Test
  public void malformedTextIsRefusedWithItsPlace() {
    String[][] cases = {
      {"f(", "line 1, column 3"}, {"g(a,\n  q)", "line 2, column 3"}, {"f(a,a)", "line 1, column 4"},
      {"n(x)", "line 1, column 3"}, {"a b", "line 1, column 3"}, {"list()", "line 1, column 1"},
    };
    for (String[] wrong : cases) {
      String message = assertThrows(IllegalArgumentException.class, () -> T.fromString(wrong[0])).getMessage();
      assertTrue(message, message.startsWith(wrong[1]));
    }
  }

  @Test
  public void theOrderIsByOperatorAndThenBySlot() {
    List<T> terms = Arrays.asList(`g(b(), a()), `n(2), `g(a(), b()), `b(), `n(1), `a());
    terms.sort(T::compareToLPO);
    assertEquals("[a(), b(), g(a(),b()), g(b(),a()), n(1), n(2)]", terms.toString());
  }

  @Test
  public void theoriesFlattenAndOrder() {
    assertSame(`flat(a(), b(), a()), `flat(flat(a(), b()), flat(), a()));
    assertSame(`bag(a(), b(), n(1)), `bag(n(1), bag(b(), a())));
  }

  @Test
  public void aListIsACollection() {
    Ts terms = `list(a(), b());
    assertEquals(Arrays.asList(`a(), `b()), new ArrayList<>(terms.getCollectionlist()));
    assertTrue(((Collection<?>) terms).contains(`b()));
    assertThrows(IllegalArgumentException.class, () -> `a().length());
  }

  @Test
  public void everyOperationTakesALongList() throws VisitFailure {
    T[] elements = IntStream.range(0, LONG).mapToObj(i -> `n(i)).toArray(T[]::new);
    Ts all = sample.types.ts.list.fromArray(elements);
    Ts longer = ((sample.types.ts.list) all).append(`a());
    assertEquals(2 * LONG, `list(all*, all*).length());
    assertSame(all, all.reverse().reverse());
    assertSame(all, Ts.fromString(all.toString()));
    assertTrue(all.compareTo(longer) != 0 && all.compareToLPO(longer) == -longer.compareToLPO(all));
    assertSame(`a(), all.setChildAt(LONG - 1, `a()).getChildAt(LONG - 1));
    assertSame(all, `BottomUp(Identity()).visit(all));
    assertEquals(LONG, all.getCollectionlist().size());
    Ts front = null;
    %match(longer) { list(start*, a()) -> { front = `start; } }
    assertSame(all, front);
    T flat = sample.types.t.flat.fromArray(elements);
    assertEquals(2 * LONG, `flat(flat, flat).length());
  }

  @Test
  public void aDeepTermPrintsParsesAndCompares() {
    T one = `a();
    T other = `b();
    for (int i = 0; i < LONG; i++) {
      one = `f(one);
      other = `f(other);
    }
    assertSame(one, T.fromString(one.toString()));
    assertTrue(one.compareToLPO(other) < 0);
  }
}
