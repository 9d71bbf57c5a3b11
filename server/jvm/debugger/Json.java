import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes JSON. The JDK has no writer, and the debugger may need no library. */
final class Json {
  private Json() {}

  /** Makes an object of keys and values that alternate. A null value is left out. */
  static Map<String, Object> object(Object... pairs) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (pairs[i + 1] != null) {
        fields.put((String) pairs[i], pairs[i + 1]);
      }
    }
    return fields;
  }

  static String text(Object value) {
    if (value instanceof Map) {
      return ((Map<?, ?>) value)
          .entrySet().stream()
              .map(field -> text(field.getKey()) + ":" + text(field.getValue()))
              .collect(Collectors.joining(",", "{", "}"));
    } else if (value instanceof Collection) {
      return ((Collection<?>) value).stream().map(Json::text).collect(Collectors.joining(",", "[", "]"));
    } else if (!(value instanceof String)) {
      return String.valueOf(value);
    }
    StringBuilder out = new StringBuilder("\"");
    for (int c : ((String) value).codePoints().toArray()) {
      if (c < ' ' || c == '"' || c == '\\') {
        out.append(String.format("\\u%04x", c));
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.append('"').toString();
  }
}
