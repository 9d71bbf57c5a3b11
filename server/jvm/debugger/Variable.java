import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Field;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.LocalVariable;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StackFrame;
import com.sun.jdi.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value with the name that the user knows it by. */
final class Variable {
  private static final int MOST_PARTS = 1000;
  private static final Pattern NAME = Pattern.compile("`?[\\p{javaJavaIdentifierPart}]+\\*?");
  private static final Pattern SELECTOR = Pattern.compile("\\.([\\p{javaJavaIdentifierPart}]+)(\\(\\))?|\\[[^]]+]");

  final String name;
  private final Value value;

  /** A sublist that has not been built is the start of a longer list, and has this many elements. */
  private final int length;

  private Variable(String name, Value value, int length) {
    this.name = name;
    this.value = value;
    this.length = length;
  }

  private static List<Variable> all(Map<String, Value> values) {
    List<Variable> variables = new ArrayList<>();
    values.forEach((name, value) -> variables.add(new Variable(name, value, Integer.MAX_VALUE)));
    return variables;
  }

  String text() {
    return Terms.isTerm(value) ? Terms.text(value, length) : Values.text(value);
  }

  String type() {
    return value == null ? null : Terms.isTerm(value) ? Terms.sort(value) : Values.simpleName(value.type());
  }

  boolean hasParts() {
    return !Values.parts(value, Math.min(length, 1)).isEmpty();
  }

  List<Variable> parts() {
    return all(Values.parts(value, Math.min(length, MOST_PARTS)));
  }

  /** Lists a frame's variables. The compiler names a pattern variable {@code x$}, and gives its own a first {@code $}. */
  static List<Variable> localsOf(StackFrame frame) throws AbsentInformationException {
    Map<String, Value> locals = new LinkedHashMap<>();
    List<LocalVariable> declared = new ArrayList<>(frame.visibleVariables());
    declared.sort(null);
    declared.forEach(local -> locals.put(local.name(), frame.getValue(local)));
    ReferenceType owner = frame.location().declaringType();
    boolean isVisit = locals.containsKey("tom__arg");
    List<Variable> variables = new ArrayList<>();
    locals.forEach(
        (name, value) -> {
          String plain = name.replaceFirst("\\$(start)?$", "");
          boolean isSlot = name.startsWith("_") && owner.fieldByName(name) != null;
          if (name.equals("tom__arg")) {
            variables.add(new Variable("subject", value, Integer.MAX_VALUE));
          } else if (!plain.equals(name)) {
            Value count = name.endsWith("start") ? locals.get(plain + "$count") : null;
            int length = count == null ? Integer.MAX_VALUE : ((IntegerValue) count).value();
            variables.add(new Variable(locals.containsKey(plain) ? "`" + plain : plain, value, length));
          } else if (!name.contains("$") && !(isVisit && name.equals("introspector"))) {
            variables.add(new Variable(isSlot ? name.substring(1) : name, value, Integer.MAX_VALUE));
          }
        });
    if (isVisit) {
      // The fields of a strategy are its parameters.
      variables.addAll(all(Values.parts(frame.thisObject(), MOST_PARTS)));
    } else if (frame.thisObject() != null) {
      variables.add(new Variable("this", frame.thisObject(), Integer.MAX_VALUE));
    }
    return variables;
  }

  /** Lists the static fields of a frame's class and of the classes around it. */
  static List<Variable> staticsOf(StackFrame frame) {
    Map<String, Value> statics = new LinkedHashMap<>();
    String owner = frame.location().declaringType().name();
    for (; !owner.isEmpty(); owner = owner.substring(0, Math.max(0, owner.lastIndexOf('$')))) {
      for (ReferenceType type : frame.virtualMachine().classesByName(owner)) {
        for (Field field : type.fields()) {
          if (field.isStatic() && !field.name().contains("$")) {
            statics.putIfAbsent(field.name(), type.getValue(field));
          }
        }
      }
    }
    return all(statics);
  }

  private static Variable named(List<Variable> variables, String... names) {
    for (String name : names) {
      for (Variable variable : variables) {
        if (variable.name.equals(name)) {
          return variable;
        }
      }
    }
    return null;
  }

  /** Evaluates a name with its slots, such as {@code e.left}, {@code `e.getleft()} or {@code items[2]}. */
  static Variable evaluate(StackFrame frame, String expression) throws AbsentInformationException {
    String text = expression.trim();
    Matcher first = NAME.matcher(text);
    String advice = "only a name with its slots can be evaluated, such as `e.left` or `items[0]`";
    if (!first.lookingAt()) {
      throw new IllegalArgumentException(advice);
    }
    List<Variable> visible = localsOf(frame);
    visible.addAll(all(Values.parts(frame.thisObject(), MOST_PARTS)));
    visible.addAll(staticsOf(frame));
    String name = first.group().replace("*", "");
    Variable found = named(visible, name, name.replace("`", ""));
    if (found == null) {
      throw new IllegalArgumentException("no variable `" + name.replace("`", "") + "` is in scope");
    }
    Matcher selector = SELECTOR.matcher(text);
    for (int at = first.end(); at < text.length(); at = selector.end()) {
      if (!selector.region(at, text.length()).lookingAt()) {
        throw new IllegalArgumentException(advice);
      }
      String part = selector.group(1) == null ? selector.group() : selector.group(1);
      Variable whole = found;
      found = named(whole.parts(), selector.group(2) == null ? part : part.replaceFirst("^get", ""));
      if (found == null) {
        throw new IllegalArgumentException("`" + text.substring(0, at) + "` has no part `" + part + "`");
      }
    }
    return found;
  }
}
