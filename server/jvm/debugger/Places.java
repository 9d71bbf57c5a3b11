import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Location;
import com.sun.jdi.Method;
import com.sun.jdi.ReferenceType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** Tells which code is the user's, from the source map that the build gives each class with such code. */
final class Places {
  static final String STRATUM = "Tom";

  /** The classes that never hold the user's code. The JVM passes through them at full speed. */
  static final String[] LIBRARIES = {
    "java.*", "javax.*", "jdk.*", "sun.*", "com.sun.*", "tom.library.*", "org.junit.*", "junit.*", "org.antlr.*",
  };

  private Places() {}

  static boolean isUsers(ReferenceType type) {
    return type.availableStrata().contains(STRATUM);
  }

  static boolean isUsers(Location location) {
    return isUsers(location.declaringType()) && line(location) > 0;
  }

  static int line(Location location) {
    return location.lineNumber(STRATUM);
  }

  /** Returns the path of a location's file, from the root of its project. */
  static String path(Location location) {
    try {
      return location.sourcePath(STRATUM);
    } catch (AbsentInformationException absent) {
      return "";
    }
  }

  /** Returns the code indexes at which a method tests a pattern, as the source map's last section lists them. */
  static Set<String> patternTests(Method method) throws AbsentInformationException {
    String head = method.name() + method.signature() + " ";
    Set<String> indexes = new HashSet<>();
    for (String line : method.declaringType().sourceDebugExtension().split("\n")) {
      if (line.startsWith(head)) {
        indexes.addAll(Arrays.asList(line.substring(head.length()).split(" ")));
      }
    }
    return indexes;
  }

  /** Returns a method's name as the user would write it: {@code Fold.visit Expr}, not {@code Main$Fold.visit_Expr}. */
  static String name(Method method) {
    String owner = method.declaringType().name().replaceAll("\\$\\d+", "").replaceAll(".*[.$]", "");
    String name = method.name().replaceAll("\\$\\d+$", "").replace('$', ' ').replaceFirst("^visit_", "visit ");
    return method.isConstructor() ? "new " + owner : owner + "." + name;
  }
}
