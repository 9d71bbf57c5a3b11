import static org.junit.Assert.*;

import java.io.StringWriter;
import java.util.*;
import org.junit.Test;
import sample.types.*;
import tom.library.sl.*;
import tom.library.utils.Viewer;

/** The combinators. Each case runs with an environment and without, and both must agree. */
public class StrategiesTest {
  %include { sample/Sample.tom }
  %include { sample/_Sample.tom }
  %include { sl.tom }
  %include { util/types/Collection.tom }

  %strategy AToB() extends Fail() { visit T { a() -> b() } }

  %strategy AToBId() extends Identity() { visit T { a() -> b() } }

  %strategy Peel() extends Fail() { visit T { f(x) -> x } }

  %strategy Note(seen:Collection) extends Identity() { visit T { x -> { seen.add(`x.symbolName()); } } }

  %strategy NotePlace(seen:Collection) extends Identity() { visit T { a() -> { seen.add(getPosition()); } } }

  /** A strategy that is written by hand, and adds one to a builtin number. */
  private static final class Increment extends AbstractStrategyBasic {
    Increment() {
      super(`Fail());
    }

    @Override
    @SuppressWarnings("unchecked")
    public <X> X visitLight(X term, Introspector introspector) throws VisitFailure {
      if (term instanceof VisitableBuiltin) {
        return (X) new VisitableBuiltin<>(((VisitableBuiltin<Integer>) term).getBuiltin() + 1);
      }
      throw new VisitFailure();
    }
  }

  private static final T TREE = `g(f(a()), a());

  private static void gives(String expected, Strategy strategy, Visitable subject) {
    for (boolean isLight : new boolean[] {true, false}) {
      try {
        assertEquals(expected, (isLight ? strategy.visitLight(subject) : strategy.visit(subject)).toString());
      } catch (VisitFailure failure) {
        assertEquals(expected, "failure");
      }
    }
  }

  @Test
  public void sequencesAndChoices() {
    gives("b()", `Sequence(Peel(), AToB()), `f(a()));
    gives("failure", `Sequence(AToB(), AToB()), `a());
    gives("b()", `Choice(Sequence(Peel(), Fail()), Sequence(Peel(), AToB())), `f(a()));
    gives("b()", `ChoiceId(Identity(), AToBId()), `a());
    gives("a()", `SequenceId(Identity(), AToBId()), `a());
  }

  @Test
  public void testsLeaveTheSubjectAlone() {
    gives("b()", `Not(AToB()), `b());
    gives("failure", `Not(AToB()), `a());
    gives("f(b())", `IfThenElse(Peel(), All(AToB()), Fail()), `f(a()));
  }

  @Test
  public void stepsToTheChildren() {
    gives("failure", `All(AToB()), TREE);
    gives("g(f(a()),b())", `One(AToB()), TREE);
    gives("g(f(a()),b())", `OneId(AToBId()), TREE);
    gives("g(a(),a())", `Omega(1, Peel()), TREE);
    gives("failure", `One(Identity()), `a());
    gives("list(b(),b(),b(),b(),b())", `All(AToB()), `list(a(), a(), a(), a(), a()));
  }

  @Test
  public void traversals() {
    gives("g(f(b()),b())", `TopDown(Try(AToB())), TREE);
    gives("g(f(b()),a())", `OnceBottomUp(AToB()), TREE);
    gives("g(f(b()),a())", `OnceTopDownId(AToBId()), TREE);
    gives("a()", `Repeat(Peel()), `f(f(f(a()))));
    gives("g(b(),b())", `Innermost(Choice(AToB(), Peel())), TREE);
    gives("g(b(),b())", `Outermost(Choice(AToB(), Peel())), TREE);
    gives("g(f(b()),b())", `InnermostId(AToBId()), TREE);
    gives("g(a(),a())", `TopDownStopOnSuccess(Choice(Peel(), Is_a())), TREE);
  }

  @Test
  public void theOrderOfVisits() throws VisitFailure {
    List<Object> down = new ArrayList<>();
    List<Object> up = new ArrayList<>();
    `Sequence(TopDown(Note(down)), BottomUp(Note(up))).visitLight(TREE);
    assertEquals("[g, f, a, a][a, f, a, g]", down.toString() + up);
  }

  @Test
  public void recursionByName() {
    gives("g(f(b()),b())", `mu(MuVar("x"), Choice(AToB(), All(MuVar("x")))), TREE);
    gives("failure", `MuVar("free"), TREE);
  }

  @Test
  public void congruences() {
    gives("g(a(),b())", `_g(Peel(), AToB()), TREE);
    gives("failure", `_f(Identity()), TREE);
    gives("g(b(),a())", `Make_g(AToB(), Identity()), `a());
    gives("failure", `Make_f(Make_Emptylist()), `a());
  }

  @Test
  public void aBuiltinValueCanBeRewritten() {
    Strategy increment = new Increment();
    gives("g(n(2),n(3))", `BottomUp(Try(increment)), `g(n(1), n(2)));
    gives("numbers(2,2)", `One(increment), `numbers(1, 2));
    gives("n(2)", `_n(increment), `n(1));
  }

  @Test
  public void positionsLeadBackToTheirSubterms() throws VisitFailure {
    List<Position> places = new ArrayList<>();
    `TopDown(NotePlace(places)).visit(TREE);
    assertEquals("[[1, 1], [2]]", places.toString());
    gives("g(f(n(0)),a())", places.get(0).getReplace(`n(0)), TREE);
    assertSame(`f(a()), places.get(0).up().getSubterm().visit(TREE));
    assertArrayEquals(new int[] {-2, 1, 1}, places.get(0).sub(places.get(1)).toIntArray());
  }

  @Test
  public void onlyVisitKeepsAnEnvironment() throws VisitFailure {
    assertSame(`g(f(a()), b()), `Omega(2, Sequence(Up(Is_g()), AToB())).visit(TREE));
    assertThrows(IllegalStateException.class, () -> `NotePlace(Collections.emptyList()).visitLight(`a()));
  }

  @Test
  public void theChildrenOfACombinatorAreStrategies() {
    assertEquals(2, ((Strategy[]) `Sequence(Peel(), Peel()).getChildren()).length);
  }

  @Test
  public void theViewerDrawsATerm() throws Exception {
    StringWriter dot = new StringWriter();
    StringWriter tree = new StringWriter();
    Viewer.toDot(TREE, dot);
    Viewer.toTree(TREE, tree);
    assertTrue(dot.toString(), dot.toString().contains("p1 -> p1_1;"));
    assertEquals(2, tree.toString().trim().split("\n").length);
  }
}
