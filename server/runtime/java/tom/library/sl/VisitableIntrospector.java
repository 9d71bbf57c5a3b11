package tom.library.sl;

import java.util.Arrays;
import tom.library.gom.Term;

/** The usual introspector. An object that is not {@link Visitable} has no children. */
public class VisitableIntrospector implements Introspector {
  private static final VisitableIntrospector INSTANCE = new VisitableIntrospector();

  protected VisitableIntrospector() {}

  public static VisitableIntrospector getInstance() {
    return INSTANCE;
  }

  // Each method tests for Gom's terms first, since the JVM tests a class faster than an interface.

  @Override
  public int getChildCount(Object term) {
    if (term instanceof Term) {
      return ((Term) term).getChildCount();
    }
    return term instanceof Visitable ? ((Visitable) term).getChildCount() : 0;
  }

  @Override
  public Object getChildAt(Object term, int index) {
    return term instanceof Term ? ((Term) term).getChildAt(index) : ((Visitable) term).getChildAt(index);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> T setChildAt(T term, int index, Object child) {
    return (T) ((Visitable) term).setChildAt(index, (Visitable) child);
  }

  @Override
  public Object[] getChildren(Object term) {
    if (term instanceof Term) {
      return ((Term) term).getChildren();
    }
    return term instanceof Visitable ? ((Visitable) term).getChildren() : new Visitable[0];
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> T setChildren(T term, Object[] children) {
    Visitable[] typed =
        children instanceof Visitable[]
            ? (Visitable[]) children
            : Arrays.copyOf(children, children.length, Visitable[].class);
    return (T) (term instanceof Term ? ((Term) term).setChildren(typed) : ((Visitable) term).setChildren(typed));
  }
}
