package tom.library.gom;

import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;

/** A term of a list operator, as a collection that cannot be changed. */
public interface ListTerm<E> extends Collection<E> {
  @Override
  default Object[] toArray() {
    return Lists.elements((Term) this);
  }

  @Override
  default <T> T[] toArray(T[] array) {
    return Arrays.asList(toArray()).toArray(array);
  }

  @Override
  default int size() {
    return Lists.length((Term) this);
  }

  @Override
  default boolean isEmpty() {
    return ((Term) this).$arity == 0;
  }

  @Override
  default boolean contains(Object element) {
    return Arrays.asList(toArray()).contains(element);
  }

  @Override
  default boolean containsAll(Collection<?> elements) {
    return Arrays.asList(toArray()).containsAll(elements);
  }

  @Override
  default Iterator<E> iterator() {
    Term list = (Term) this;
    return new Iterator<E>() {
      private Term rest = list;

      @Override
      public boolean hasNext() {
        return rest != null && (rest.$arity > 0 || !list.$isCellOfSameList(rest));
      }

      @Override
      @SuppressWarnings("unchecked")
      public E next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        boolean isCell = list.$isCellOfSameList(rest);
        Object element = isCell ? rest.$slot(0) : rest;
        rest = isCell ? (Term) rest.$slot(1) : null;
        return (E) element;
      }
    };
  }

  @Override
  default boolean add(E element) {
    throw new UnsupportedOperationException("a term never changes");
  }

  @Override
  default boolean addAll(Collection<? extends E> elements) {
    throw new UnsupportedOperationException("a term never changes");
  }

  @Override
  default boolean remove(Object element) {
    throw new UnsupportedOperationException("a term never changes");
  }

  @Override
  default boolean removeAll(Collection<?> elements) {
    throw new UnsupportedOperationException("a term never changes");
  }

  @Override
  default boolean retainAll(Collection<?> elements) {
    throw new UnsupportedOperationException("a term never changes");
  }

  @Override
  default void clear() {
    throw new UnsupportedOperationException("a term never changes");
  }
}
