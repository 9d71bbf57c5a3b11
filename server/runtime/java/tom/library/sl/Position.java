package tom.library.sl;

import java.util.Arrays;

/** A path from the root of a term. A position never changes. */
public class Position implements Path, Cloneable {
  private final int[] steps;

  private Position(int[] steps) {
    this.steps = steps;
  }

  /** Returns the position of the root. */
  public static Position make() {
    return new Position(new int[0]);
  }

  public static Position makeFromArray(int[] steps) {
    return new Position(steps.clone());
  }

  public static Position makeFromSubarray(int[] steps, int start, int length) {
    return new Position(Arrays.copyOfRange(steps, start, start + length));
  }

  public static Position makeFromPath(Path path) {
    return makeFromArray(path.toIntArray());
  }

  public Position up() {
    if (steps.length == 0) {
      throw new IllegalStateException("the root has no parent");
    }
    return makeFromSubarray(steps, 0, steps.length - 1);
  }

  public Position down(int child) {
    int[] longer = Arrays.copyOf(steps, steps.length + 1);
    longer[steps.length] = child;
    return new Position(longer);
  }

  public boolean hasPrefix(Position prefix) {
    return prefix.length() <= length() && Arrays.equals(prefix.steps, Arrays.copyOf(steps, prefix.length()));
  }

  /** Returns what follows a prefix, or {@code null} if this position does not have it. */
  public Position getSuffix(Position prefix) {
    return hasPrefix(prefix) ? makeFromSubarray(steps, prefix.length(), length() - prefix.length()) : null;
  }

  /** Returns this position with another prefix, or {@code null} if it does not have the old one. */
  public Position changePrefix(Position old, Position prefix) {
    return hasPrefix(old) ? makeFromPath(prefix.add(getSuffix(old))) : null;
  }

  /** Returns -1, 0 or 1, by the order in which a traversal from the root and the left comes to them. */
  public int compare(Path other) {
    int[] theirs = other.toIntArray();
    for (int i = 0; i < Math.min(steps.length, theirs.length); i++) {
      if (steps[i] != theirs[i]) {
        return Integer.compare(steps[i], theirs[i]);
      }
    }
    return Integer.compare(steps.length, theirs.length);
  }

  /** Returns the strategy that applies another at this position. */
  public Strategy getOmega(Strategy strategy) {
    Strategy whole = strategy;
    for (int i = steps.length - 1; i >= 0; i--) {
      whole = new Omega(steps[i], whole);
    }
    return whole;
  }

  /** Returns the strategy that applies another at each position above this one, the nearest first. */
  public Strategy getOmegaPath(Strategy strategy) {
    Strategy whole = new Identity();
    for (int i = steps.length - 1; i >= 0; i--) {
      whole = new Sequence(new Omega(steps[i], whole), strategy);
    }
    return whole;
  }

  /** Returns the strategy that puts a term at this position. */
  public Strategy getReplace(Object replacement) {
    return getOmega(
        new RuleStrategy(new Identity()) {
          @Override
          protected Object $rewrite(Object term, Introspector introspector) {
            return replacement;
          }
        });
  }

  /** Returns the strategy that gives the subterm at this position. */
  public Strategy getSubterm() {
    return new RuleStrategy(new Fail()) {
      @Override
      protected Object $rewrite(Object term, Introspector introspector) {
        Object subterm = term;
        for (int step : steps) {
          if (step < 1 || step > introspector.getChildCount(subterm)) {
            return $NO_RULE;
          }
          subterm = introspector.getChildAt(subterm, step - 1);
        }
        return subterm;
      }
    };
  }

  @Override
  public Path add(Path other) {
    int[] joined = Arrays.copyOf(steps, steps.length + other.length());
    System.arraycopy(other.toIntArray(), 0, joined, steps.length, other.length());
    return new Position(joined);
  }

  @Override
  public Path sub(Path other) {
    return makeFromPath(other).inverse().add(this);
  }

  @Override
  public Path inverse() {
    int[] back = new int[steps.length];
    for (int i = 0; i < back.length; i++) {
      back[i] = -steps[back.length - 1 - i];
    }
    return new Position(back);
  }

  @Override
  public Path conc(int step) {
    return down(step);
  }

  @Override
  public int getHead() {
    return steps[0];
  }

  @Override
  public Path getTail() {
    return makeFromSubarray(steps, 1, steps.length - 1);
  }

  @Override
  public Path getCanonicalPath() {
    int[] kept = new int[steps.length];
    int count = 0;
    for (int step : steps) {
      if (count > 0 && kept[count - 1] == -step) {
        count--;
      } else {
        kept[count++] = step;
      }
    }
    return makeFromSubarray(kept, 0, count);
  }

  @Override
  public int length() {
    return steps.length;
  }

  @Override
  public int[] toIntArray() {
    return steps.clone();
  }

  @Override
  public Object clone() {
    return new Position(steps);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Position && Arrays.equals(steps, ((Position) other).steps);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(steps);
  }

  @Override
  public String toString() {
    return Arrays.toString(steps);
  }
}
