package tom.library.run;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import junit.framework.TestCase;
import org.junit.Test;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.RunWith;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** Runs the tests of JUnit 4, and those of JUnit 3. */
public final class JUnit4 implements TestRun.Framework {
  public JUnit4() {}

  @Override
  public boolean takes(Class<?> candidate) {
    return TestCase.class.isAssignableFrom(candidate)
        || candidate.isAnnotationPresent(RunWith.class)
        || Stream.concat(Arrays.stream(candidate.getMethods()), Arrays.stream(candidate.getDeclaredMethods()))
            .anyMatch(method -> method.isAnnotationPresent(Test.class));
  }

  private static String nameOf(Description test) {
    return test.getClassName() + (test.getMethodName() == null ? "" : "." + test.getMethodName());
  }

  @Override
  public void run(Class<?> tests, TestRun results) {
    Set<Description> reported = ConcurrentHashMap.newKeySet();
    JUnitCore core = new JUnitCore();
    core.addListener(
        new RunListener() {
          @Override
          public void testFailure(Failure failure) {
            if (reported.add(failure.getDescription())) {
              results.failed(nameOf(failure.getDescription()), failure.getException());
            }
          }

          @Override
          public void testAssumptionFailure(Failure failure) {
            testIgnored(failure.getDescription());
          }

          @Override
          public void testIgnored(Description test) {
            reported.add(test);
            results.skipped(nameOf(test));
          }

          @Override
          public void testFinished(Description test) {
            if (!reported.remove(test)) {
              results.passed(nameOf(test));
            }
          }
        });
    core.run(tests);
  }
}
