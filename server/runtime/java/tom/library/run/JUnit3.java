package tom.library.run;

import java.util.Enumeration;
import junit.framework.TestCase;
import junit.framework.TestFailure;
import junit.framework.TestResult;
import junit.framework.TestSuite;

/** Runs the subclasses of {@code TestCase}, where JUnit 4 is not there to do it. */
public final class JUnit3 implements TestRun.Framework {
  public JUnit3() {}

  @Override
  public boolean takes(Class<?> candidate) {
    return TestCase.class.isAssignableFrom(candidate);
  }

  @Override
  public void run(Class<?> tests, TestRun results) {
    TestSuite suite = new TestSuite(tests);
    for (int i = 0; i < suite.testCount(); i++) {
      if (!TestRun.isWanted(((TestCase) suite.testAt(i)).getName())) {
        continue;
      }
      TestResult result = new TestResult();
      suite.testAt(i).run(result);
      String name = tests.getName() + "." + ((TestCase) suite.testAt(i)).getName();
      Enumeration<?> failures = result.errorCount() > 0 ? result.errors() : result.failures();
      if (failures.hasMoreElements()) {
        results.failed(name, ((TestFailure) failures.nextElement()).thrownException());
      } else {
        results.passed(name);
      }
    }
  }
}
