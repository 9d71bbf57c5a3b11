package tom.library.run;

import java.io.PrintWriter;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    void run(Class<?> tests, TestRun results);
  }

  private final PrintWriter output;

  private TestRun(PrintWriter output) {
    this.output = output;
  }

  /** Takes the file to write, a file that lists the candidate classes, and the names of the frameworks. */
  public static void main(String[] arguments) throws Exception {
    TestRun results = new TestRun(new PrintWriter(arguments[0], "UTF-8"));
    for (String name : Files.readAllLines(Paths.get(arguments[1]))) {
      try {
        Class<?> candidate = Class.forName(name, false, TestRun.class.getClassLoader());
        for (int i = 2; i < arguments.length && !Modifier.isAbstract(candidate.getModifiers()); i++) {
          Framework framework = (Framework) Class.forName(arguments[i]).getConstructor().newInstance();
          if (framework.takes(candidate)) {
            framework.run(candidate, results);
            break;
          }
        }
      } catch (LinkageError | RuntimeException broken) {
        results.failed(name, broken);
      }
    }
    results.write("done");
    System.out.flush();
    // A test may have left a thread running.
    System.exit(0);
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
