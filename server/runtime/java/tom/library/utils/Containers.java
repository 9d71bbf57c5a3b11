package tom.library.utils;

import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.Map;

/** What the mappings in {@code util/} and {@code intarray.tom} need to see a Java container as a list. */
public final class Containers {
  private Containers() {}

  public static <C extends Collection<Object>> C add(C collection, Object element) {
    collection.add(element);
    return collection;
  }

  public static LinkedList<Object> prepend(Object element, Collection<?> tail) {
    LinkedList<Object> list = new LinkedList<>(tail);
    list.addFirst(element);
    return list;
  }

  public static <M extends Map<Object, Object>> M put(M map, Map.Entry<?, ?> entry) {
    map.put(entry.getKey(), entry.getValue());
    return map;
  }

  public static Object get(Collection<?> collection, int index) {
    Iterator<?> elements = collection.iterator();
    for (int i = 0; i < index; i++) {
      elements.next();
    }
    return elements.next();
  }

  public static int[] append(int[] numbers, int last) {
    int[] longer = Arrays.copyOf(numbers, numbers.length + 1);
    longer[numbers.length] = last;
    return longer;
  }
}
