package tom.library.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import tom.library.gom.Sort;
import tom.library.gom.Term;
import tom.library.sl.AbstractStrategyBasic;
import tom.library.sl.Environment;
import tom.library.sl.Introspector;
import tom.library.sl.Path;
import tom.library.sl.Position;
import tom.library.sl.Strategy;
import tom.library.sl.VisitFailure;

/** The base of the strategy that a {@code graphrules} hook becomes. It rewrites the whole graph in place. */
public abstract class GraphStrategy extends AbstractStrategyBasic {
  /** One try of the rules at one node. */
  protected static final class Attempt {
    private final Node redex;
    private final Map<String, Node> names = new HashMap<>();

    Attempt(Node redex) {
      this.redex = redex;
    }

    public boolean matches(Shape left) {
      List<BooleanSupplier> later = new ArrayList<>();
      names.clear();
      return left.matches(redex, names, later) && later.stream().allMatch(BooleanSupplier::getAsBoolean);
    }

    /** Returns what a variable of the left side matched, for a rule's condition. */
    public Object valueOf(String variable) {
      return Graph.normalized(names.get(variable));
    }

    public void replaceBy(Shape right) {
      List<Runnable> later = new ArrayList<>();
      Node replacement = right.build(names, later);
      later.forEach(Runnable::run);
      if (redex.target == null) {
        redex.target = replacement;
      }
    }
  }

  private final Sort sort;

  protected GraphStrategy(Sort sort, Strategy otherwise) {
    super(otherwise);
    this.sort = sort;
  }

  /** Applies the first rule that matches, and returns whether there was one. */
  protected abstract boolean $rewrite(Attempt attempt);

  @Override
  public <T> T visitLight(T term, Introspector introspector) throws VisitFailure {
    return visit(term, introspector);
  }

  @Override
  public int visit(Introspector introspector) {
    Environment current = environment;
    Object subject = current.getSubject();
    if (subject instanceof Term && !(subject instanceof Path) && ((Term) subject).$sort() == sort && rewrite(current)) {
      return Environment.SUCCESS;
    }
    init(any, current);
    return any.visit(introspector);
  }

  private boolean rewrite(Environment current) {
    Position position = current.getPosition();
    // The subject may have changed since the traversal came down to it.
    current.goToPosition(Position.make());
    Graph graph = new Graph((Term) current.getRoot());
    boolean isRewritten = $rewrite(new Attempt(graph.at(position)));
    if (isRewritten) {
      current.setRoot(graph.normalized());
    }
    current.goToPosition(position);
    return isRewritten;
  }
}
