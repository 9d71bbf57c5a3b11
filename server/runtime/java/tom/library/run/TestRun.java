package tom.library.run;

import java.io.PrintWriter;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Runs test classes, and writes a line to a file for each test.
 *
 * <p>Tabs part the fields: {@code passed}, {@code skipped} or {@code failed}, the test's name, and for a
 * failure its message and its frames. A last line says {@code done}.
 */
public final class TestRun {
  /** One version of JUnit. Only those on the class path are compiled. */
  public interface Framework {
    boolean takes(Class<?> candidate);

    /** Returns the classes that a suite answers for: those that it lists, and those nested in it. */
    default List<Class<?>> membersOf(Class<?> suite) {
      return Collections.emptyList();
    }

    void run(Class<?> tests, TestRun results);
  }

  private final PrintWriter output;

  private TestRun(PrintWriter output) {
    this.output = output;
  }

  /** Takes the file to write, a file that lists the candidate classes, and the names of the frameworks. */
  public static void main(String[] arguments) throws Exception {
    TestRun results = new TestRun(new PrintWriter(arguments[0], "UTF-8"));
    List<Framework> frameworks = new ArrayList<>();
    for (String name : Arrays.copyOfRange(arguments, 2, arguments.length)) {
      frameworks.add((Framework) Class.forName(name).getConstructor().newInstance());
    }
    Map<Class<?>, Framework> tests = new LinkedHashMap<>();
    Set<Class<?>> inSuites = new HashSet<>();
    for (String name : Files.readAllLines(Paths.get(arguments[1]))) {
      try {
        Class<?> candidate = Class.forName(name, false, TestRun.class.getClassLoader());
        for (Framework framework : frameworks) {
          if (!Modifier.isAbstract(candidate.getModifiers()) && framework.takes(candidate)) {
            tests.put(candidate, framework);
            inSuites.addAll(framework.membersOf(candidate));
            break;
          }
        }
      } catch (LinkageError | RuntimeException broken) {
        results.failed(name, broken);
      }
    }
    // A suite may prepare what its members need. A nested class that it leaves out is not meant to run.
    tests.keySet().removeAll(inSuites);
    tests.forEach(
        (candidate, framework) -> {
          try {
            framework.run(candidate, results);
          } catch (LinkageError | RuntimeException broken) {
            results.failed(candidate.getName(), broken);
          }
        });
    results.write("done");
    System.out.flush();
    // A test may have left a thread running.
    System.exit(0);
  }

  /** Whether a test method is to run. The property {@code tom.test} may name the only one. */
  public static boolean isWanted(String method) {
    String only = System.getProperty("tom.test");
    return only == null || method.equals(only) || method.startsWith(only + "[");
  }

  public void passed(String test) {
    write("passed", test);
  }

  public void skipped(String test) {
    write("skipped", test);
  }

  public void failed(String test, Throwable thrown) {
    Frames.correct(thrown);
    boolean isAssertion = thrown instanceof AssertionError && thrown.getMessage() != null;
    List<String> fields = new ArrayList<>(Arrays.asList("failed", test, isAssertion ? thrown.getMessage() : thrown.toString()));
    for (Throwable cause : new Throwable[] {thrown, thrown.getCause()}) {
      for (StackTraceElement frame : cause == null ? new StackTraceElement[0] : cause.getStackTrace()) {
        fields.add(frame.getClassName() + " " + frame.getLineNumber() + " " + frame.getFileName());
      }
    }
    write(fields.toArray(new String[0]));
  }

  private synchronized void write(String... fields) {
    output.println(Arrays.stream(fields).map(field -> field.replaceAll("\\s", " ")).collect(Collectors.joining("\t")));
    output.flush();
  }
}
