package tom.library.sl;

/** The strategies that are defined by others. {@code sl/composed.tom} and {@code sl/graph.tom} say what each does. */
public final class Strategies {
  private Strategies() {}

  private static MuVar variable() {
    return new MuVar("_x");
  }

  public static Strategy attempt(Strategy s) {
    return new Choice(s, new Identity());
  }

  public static Strategy repeat(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, attempt(new Sequence(s, x)));
  }

  public static Strategy topDown(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Sequence(s, new All(x)));
  }

  public static Strategy topDownCollect(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, attempt(new Sequence(s, new All(x))));
  }

  public static Strategy topDownStopOnSuccess(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Choice(s, new All(x)));
  }

  public static Strategy topDownIdStopOnSuccess(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new ChoiceId(s, new All(x)));
  }

  public static Strategy bottomUp(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Sequence(new All(x), s));
  }

  public static Strategy onceBottomUp(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Choice(new One(x), s));
  }

  public static Strategy onceTopDown(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Choice(s, new One(x)));
  }

  public static Strategy innermost(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Sequence(new All(x), attempt(new Sequence(s, x))));
  }

  public static Strategy outermost(Strategy s) {
    return repeat(onceTopDown(s));
  }

  public static Strategy repeatId(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new SequenceId(s, x));
  }

  public static Strategy onceBottomUpId(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new ChoiceId(new OneId(x), s));
  }

  public static Strategy onceTopDownId(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new ChoiceId(s, new OneId(x)));
  }

  public static Strategy innermostId(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Sequence(new All(x), new SequenceId(s, x)));
  }

  public static Strategy innermostIdSeq(Strategy s) {
    MuVar x = variable();
    return Mu.tie(x, new Sequence(new AllSeq(x), new SequenceId(s, x)));
  }

  public static Strategy outermostId(Strategy s) {
    return repeatId(onceTopDownId(s));
  }

  public static Strategy allUntil(Strategy s, Strategy until) {
    MuVar x = variable();
    return Mu.tie(x, new Choice(until, new Sequence(new Sequence(s, new All(x)), new One(new Identity()))));
  }

  public static Strategy existsUntil(Strategy s, Strategy until) {
    MuVar x = variable();
    return Mu.tie(x, new Choice(until, new Sequence(s, new One(x))));
  }
}
