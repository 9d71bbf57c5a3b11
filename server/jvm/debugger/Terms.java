import com.sun.jdi.BooleanValue;
import com.sun.jdi.CharValue;
import com.sun.jdi.ClassType;
import com.sun.jdi.Field;
import com.sun.jdi.LongValue;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads Gom's terms from their fields. No method of the program runs, so looking changes nothing. */
final class Terms {
  private static final int MOST_CHARACTERS = 300;

  private Terms() {}

  static boolean extendsClass(Value value, String name) {
    boolean isObject = value instanceof ObjectReference && value.type() instanceof ClassType;
    for (ClassType type = isObject ? (ClassType) value.type() : null; type != null; type = type.superclass()) {
      if (type.name().equals(name)) {
        return true;
      }
    }
    return false;
  }

  static boolean isTerm(Value value) {
    return extendsClass(value, "tom.library.gom.Term");
  }

  /** Returns the class of the list operator that a term is a cell of, or null. */
  private static ClassType listOf(Value term) {
    ClassType above = ((ClassType) term.type()).superclass();
    return above.interfaces().stream().anyMatch(type -> type.name().equals("tom.library.gom.ListTerm")) ? above : null;
  }

  static String sort(Value term) {
    ClassType list = listOf(term);
    return Values.simpleName((list == null ? (ClassType) term.type() : list).superclass());
  }

  private static Map<String, Value> slots(Value term) {
    Map<String, Value> slots = new LinkedHashMap<>();
    for (Field field : ((ClassType) term.type()).fields()) {
      if (!field.isStatic() && field.name().startsWith("_")) {
        slots.put(field.name().substring(1), ((ObjectReference) term).getValue(field));
      }
    }
    return slots;
  }

  /** Returns a term's slots by name, or at most so many elements of a list by their indexes. */
  static Map<String, Value> parts(Value term, int most) {
    ClassType list = listOf(term);
    if (list == null) {
      return slots(term);
    }
    Map<String, Value> elements = new LinkedHashMap<>();
    for (Value rest = term; rest != null && elements.size() < most; ) {
      List<Value> cell = new ArrayList<>(slots(rest).values());
      boolean isCell = list.equals(listOf(rest));
      if (!isCell || !cell.isEmpty()) {
        elements.put("[" + elements.size() + "]", isCell ? cell.get(0) : rest);
      }
      rest = isCell && !cell.isEmpty() ? cell.get(1) : null;
    }
    return elements;
  }

  /** Prints a term as Tom does, cut short if it is large. A list shows at most {@code length} elements. */
  static String text(Value term, int length) {
    StringBuilder out = new StringBuilder();
    print(term, length, out);
    return out.length() > MOST_CHARACTERS ? out.substring(0, MOST_CHARACTERS) + "\u2026" : out.toString();
  }

  private static void print(Value value, int length, StringBuilder out) {
    if (value instanceof CharValue || value instanceof BooleanValue) {
      out.append(value instanceof CharValue ? ((CharValue) value).value() - '0' : ((BooleanValue) value).intValue());
    } else if (!isTerm(value)) {
      out.append(Values.text(value)).append(value instanceof LongValue ? "l" : "");
    } else {
      ClassType list = listOf(value);
      out.append(Values.simpleName(list == null ? value.type() : list)).append('(');
      String separator = "";
      for (Value part : parts(value, Math.min(length, MOST_CHARACTERS / 2)).values()) {
        if (out.length() <= MOST_CHARACTERS) {
          print(part, Integer.MAX_VALUE, out.append(separator));
          separator = ",";
        }
      }
      out.append(')');
    }
  }
}
