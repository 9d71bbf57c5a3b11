package tom.library.ac;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The elements of a list that an AC pattern has not matched yet.
 *
 * <p>Matching {@code plus??(zero(), X*, Y*)} takes each element in turn for {@code zero()}, and then
 * each part of the others for {@code X*}. A selection stands for one such choice: it knows the part
 * that was taken, and the rest.
 */
public final class Selection {
  /** The distinct elements, in the order of the list. */
  private final Object[] elements;

  /** How often each element was taken by the last choice. */
  private final int[] taken;

  /** How often each element is left. */
  private final int[] left;

  private Selection(Object[] elements, int[] taken, int[] left) {
    this.elements = elements;
    this.taken = taken;
    this.left = left;
  }

  /** Starts with all the elements of a list. */
  public Selection(List<Object> list) {
    Map<Object, Integer> counts = new LinkedHashMap<>();
    list.forEach(element -> counts.merge(element, 1, Integer::sum));
    elements = counts.keySet().toArray();
    taken = new int[elements.length];
    left = counts.values().stream().mapToInt(Integer::intValue).toArray();
  }

  private Selection taking(int[] counts) {
    int[] rest = left.clone();
    Arrays.setAll(rest, i -> left[i] - counts[i]);
    return new Selection(elements, counts.clone(), rest);
  }

  /** Lists the ways to take one element. An element that occurs twice is taken twice. */
  public List<Selection> takeOne() {
    List<Selection> choices = new ArrayList<>();
    for (int i = 0; i < elements.length; i++) {
      int[] counts = new int[elements.length];
      counts[i] = 1;
      choices.addAll(Collections.nCopies(left[i], taking(counts)));
    }
    return choices;
  }

  /** Lists the parts that divide into so many equal copies. They are made as they are asked for. */
  public Iterable<Selection> takeSome(int copies) {
    return () ->
        new Iterator<Selection>() {
          private final int[] counts = new int[elements.length];
          private boolean isOver;

          @Override
          public boolean hasNext() {
            return !isOver;
          }

          @Override
          public Selection next() {
            Selection choice = taking(counts);
            // The counts go up as the digits of a number do.
            int digit = counts.length - 1;
            for (; digit >= 0 && counts[digit] + copies > left[digit]; digit--) {
              counts[digit] = 0;
            }
            isOver = digit < 0;
            if (!isOver) {
              counts[digit] += copies;
            }
            return choice;
          }
        };
  }

  /** Gives the one way to take everything, if that divides into so many equal copies. */
  public List<Selection> takeAll(int copies) {
    boolean divides = Arrays.stream(left).allMatch(count -> count % copies == 0);
    return divides ? Collections.singletonList(taking(left)) : Collections.emptyList();
  }

  public boolean isExhausted() {
    return Arrays.stream(left).allMatch(count -> count == 0);
  }

  /** Returns the elements that the last choice took. */
  public List<Object> part() {
    List<Object> part = new ArrayList<>();
    for (int i = 0; i < elements.length; i++) {
      part.addAll(Collections.nCopies(taken[i], elements[i]));
    }
    return part;
  }
}
