import com.sun.jdi.ArrayReference;
import com.sun.jdi.CharValue;
import com.sun.jdi.Field;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.StringReference;
import com.sun.jdi.Type;
import com.sun.jdi.Value;
import java.util.LinkedHashMap;
import java.util.Map;

/** How any value is shown, and what it opens into. */
final class Values {
  private static final int MOST_CHARACTERS = 1000;

  private Values() {}

  static String simpleName(Type type) {
    return type.name().replaceAll(".*[.$](?=\\D)", "");
  }

  static Value field(Value object, String name) {
    return ((ObjectReference) object).getValue(((ObjectReference) object).referenceType().fieldByName(name));
  }

  private static boolean isBoxed(Value value) {
    return value.type().name().matches("java\\.lang\\.(Integer|Long|Short|Byte|Double|Float|Boolean|Character)");
  }

  static String text(Value value) {
    if (value instanceof StringReference) {
      String whole = ((StringReference) value).value();
      String shown = whole.length() > MOST_CHARACTERS ? whole.substring(0, MOST_CHARACTERS) + "\u2026" : whole;
      return '"' + shown.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\t", "\\t") + '"';
    } else if (!(value instanceof ObjectReference)) {
      return value instanceof CharValue ? "'" + value + "'" : String.valueOf(value);
    } else if (Terms.isTerm(value)) {
      return Terms.text(value, Integer.MAX_VALUE);
    } else if (value instanceof ArrayReference) {
      return simpleName(value.type()).replaceFirst("\\[", "[" + ((ArrayReference) value).length());
    } else if (isBoxed(value)) {
      return text(field(value, "value"));
    } else if (Terms.extendsClass(value, "java.lang.Enum")) {
      return ((StringReference) field(value, "name")).value();
    } else if (Terms.extendsClass(value, "java.util.ArrayList") || Terms.extendsClass(value, "java.util.HashMap")) {
      return simpleName(value.type()) + " of " + field(value, "size");
    }
    return simpleName(value.type()) + "@" + ((ObjectReference) value).uniqueID();
  }

  /** Returns at most so many parts of a value, by the names that a watch takes: {@code left} or {@code [2]}. */
  static Map<String, Value> parts(Value value, int most) {
    Map<String, Value> parts = new LinkedHashMap<>();
    if (Terms.isTerm(value)) {
      return Terms.parts(value, most);
    } else if (Terms.extendsClass(value, "java.util.ArrayList")) {
      return parts(field(value, "elementData"), Math.min(most, ((IntegerValue) field(value, "size")).value()));
    } else if (Terms.extendsClass(value, "java.util.HashMap")) {
      for (Value bucket : parts(field(value, "table"), Integer.MAX_VALUE).values()) {
        for (Value entry = bucket; entry != null && parts.size() < most; entry = field(entry, "next")) {
          parts.put("[" + text(field(entry, "key")) + "]", field(entry, "value"));
        }
      }
    } else if (value instanceof ArrayReference) {
      int count = Math.min(most, ((ArrayReference) value).length());
      if (count > 0) {
        ((ArrayReference) value).getValues(0, count).forEach(element -> parts.put("[" + parts.size() + "]", element));
      }
    } else if (value instanceof ObjectReference && !(value instanceof StringReference) && !isBoxed(value)) {
      for (Field field : ((ObjectReference) value).referenceType().visibleFields()) {
        boolean isOurs = field.name().contains("$") || field.declaringType().name().startsWith("tom.library.sl.");
        if (!field.isStatic() && !isOurs) {
          parts.put(field.name(), ((ObjectReference) value).getValue(field));
        }
      }
    }
    return parts;
  }
}
