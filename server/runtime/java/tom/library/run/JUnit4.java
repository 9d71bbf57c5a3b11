package tom.library.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import junit.framework.TestCase;
import org.junit.Test;
import org.junit.experimental.runners.Enclosed;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.RunWith;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;
import org.junit.runners.Suite;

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

  @Override
  public List<Class<?>> membersOf(Class<?> suite) {
    List<Class<?>> members = new ArrayList<>();
    RunWith runWith = suite.getAnnotation(RunWith.class);
    if (runWith != null && (runWith.value() == Suite.class || runWith.value() == Enclosed.class)) {
      Suite.SuiteClasses listed = suite.getAnnotation(Suite.SuiteClasses.class);
      Collections.addAll(members, suite.getDeclaredClasses());
      Collections.addAll(members, listed == null ? new Class<?>[0] : listed.value());
    }
    return members;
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
    Filter wanted =
        new Filter() {
          @Override
          public boolean shouldRun(Description test) {
            return test.getMethodName() == null || TestRun.isWanted(test.getMethodName());
          }

          @Override
          public String describe() {
            return "the name " + System.getProperty("tom.test");
          }
        };
    core.run(System.getProperty("tom.test") == null ? Request.aClass(tests) : Request.aClass(tests).filterWith(wanted));
  }
}
