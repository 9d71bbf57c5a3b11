package tom.library.run;

import java.lang.reflect.Modifier;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs the tests of JUnit 5, through its platform's launcher. */
public final class JUnit5 implements TestRun.Framework {
  private final org.junit.platform.launcher.Launcher launcher = LauncherFactory.create();

  public JUnit5() {}

  private static LauncherDiscoveryRequest request(Class<?> tests) {
    PostDiscoveryFilter wanted =
        test -> {
          Object source = test.getSource().orElse(null);
          return FilterResult.includedIf(!(source instanceof MethodSource) || TestRun.isWanted(((MethodSource) source).getMethodName()));
        };
    return LauncherDiscoveryRequestBuilder.request().selectors(DiscoverySelectors.selectClass(tests)).filters(wanted).build();
  }

  @Override
  public boolean takes(Class<?> candidate) {
    // A nested class is run with the class around it.
    boolean isInner = candidate.isMemberClass() && !Modifier.isStatic(candidate.getModifiers());
    return !isInner && launcher.discover(request(candidate)).containsTests();
  }

  @Override
  public void run(Class<?> tests, TestRun results) {
    launcher.execute(
        request(tests),
        new TestExecutionListener() {
          private String nameOf(TestIdentifier test) {
            return tests.getName() + "." + test.getLegacyReportingName().replace("()", "");
          }

          @Override
          public void executionSkipped(TestIdentifier test, String reason) {
            results.skipped(nameOf(test));
          }

          @Override
          public void executionFinished(TestIdentifier test, TestExecutionResult result) {
            if (result.getStatus() == TestExecutionResult.Status.FAILED) {
              results.failed(nameOf(test), result.getThrowable().orElseGet(AssertionError::new));
            } else if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
              results.skipped(nameOf(test));
            } else if (test.isTest()) {
              results.passed(nameOf(test));
            }
          }
        });
  }
}
