package tom.library.sl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The place of a traversal in a term: the subject, and the terms above it up to the root. */
public class Environment implements Cloneable {
  public static final int SUCCESS = 0;
  public static final int FAILURE = 1;
  public static final int IDENTITY = 2;

  /** The root is at index 0, and the subject at {@code depth}. */
  private Object[] terms = new Object[8];

  /** The number of each of those terms among its parent's children, counted from 1. */
  private int[] positions = new int[8];

  private int depth;
  private int status;
  private Introspector introspector = VisitableIntrospector.getInstance();

  public Environment() {}

  /** Returns how the last visit in this environment ended. */
  public int getStatus() {
    return status;
  }

  public void setStatus(int status) {
    this.status = status;
  }

  public Object getRoot() {
    return terms[0];
  }

  public void setRoot(Object root) {
    terms[0] = root;
  }

  public Object getSubject() {
    return terms[depth];
  }

  public void setSubject(Object subject) {
    terms[depth] = subject;
  }

  /** Returns the parent of the subject. */
  public Object getAncestor() {
    return terms[depth - 1];
  }

  /** Returns the terms above the subject, the root first. */
  public List<Object> getCurrentStack() {
    return new ArrayList<>(Arrays.asList(terms).subList(0, depth));
  }

  public Introspector getIntrospector() {
    return introspector;
  }

  public void setIntrospector(Introspector introspector) {
    this.introspector = introspector;
  }

  public Position getPosition() {
    return Position.makeFromSubarray(positions, 1, depth);
  }

  /** Returns the number of the subject among its parent's children, or 0 at the root. */
  public int getSubOmega() {
    return positions[depth];
  }

  public int depth() {
    return depth;
  }

  /** Moves to the parent, which takes in any change to the subject. */
  public void up() {
    Object parent = terms[depth - 1];
    int index = positions[depth] - 1;
    if (introspector.getChildAt(parent, index) != terms[depth]) {
      terms[depth - 1] = introspector.setChildAt(parent, index, terms[depth]);
    }
    depth--;
  }

  /** Moves to the parent, and forgets any change to the subject. */
  public void upLocal() {
    depth--;
  }

  final void leave(boolean keepsChange) {
    if (keepsChange) {
      up();
    } else {
      upLocal();
    }
  }

  /** Moves to a child, counted from 1. */
  public void down(int position) {
    if (position > 0) {
      enter(position, introspector.getChildAt(terms[depth], position - 1));
    }
  }

  /** Moves to a child that the caller already has. */
  final void enter(int position, Object child) {
    if (++depth == terms.length) {
      terms = Arrays.copyOf(terms, 2 * depth);
      positions = Arrays.copyOf(positions, 2 * depth);
    }
    terms[depth] = child;
    positions[depth] = position;
  }

  /** Moves along a path. If a step down comes to a pointer on the way, the pointer is followed too. */
  public void followPath(Path path) {
    follow(path, true);
  }

  /** Does what {@link #followPath} does, but forgets changes on the way up. */
  public void followPathLocal(Path path) {
    follow(path, false);
  }

  private void follow(Path path, boolean keepsChanges) {
    int[] steps = path.getCanonicalPath().toIntArray();
    for (int i = 0; i < steps.length; i++) {
      if (steps[i] < 0) {
        leave(keepsChanges);
      } else {
        down(steps[i]);
        if (i + 1 < steps.length && getSubject() instanceof Path) {
          follow((Path) getSubject(), keepsChanges);
        }
      }
    }
  }

  public void goToPosition(Position position) {
    followPath(position.sub(getPosition()));
  }

  @Override
  public Object clone() throws CloneNotSupportedException {
    Environment copy = (Environment) super.clone();
    copy.terms = terms.clone();
    copy.positions = positions.clone();
    return copy;
  }

  private List<Object> state() {
    return Arrays.asList(getPosition(), getCurrentStack(), getSubject());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Environment && state().equals(((Environment) other).state());
  }

  @Override
  public int hashCode() {
    return state().hashCode();
  }

  @Override
  public String toString() {
    return getSubject() + " at " + getPosition();
  }
}
