import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.Location;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.request.EventRequestManager;
import com.sun.jdi.request.StepRequest;
import java.util.ArrayList;
import java.util.Arrays;

/**
 * One step as the user sees it, which is as many of the JVM's as it takes to reach another line of theirs. So a
 * step past the end of a {@code visit} goes through the traversal, and ends in the next {@code visit}.
 */
final class Step {
  private final ThreadReference thread;
  private final int depth;
  private final Location start;
  private final int startFrames;

  /** Whether the method that the step began in has returned. */
  private boolean hasLeft;

  /** Starts a step. The depth is one of {@link StepRequest}'s. */
  Step(ThreadReference thread, int depth) throws IncompatibleThreadStateException {
    this.thread = thread;
    this.depth = depth;
    start = thread.frame(0).location();
    startFrames = thread.frameCount();
    request(Places.isUsers(start) ? depth : StepRequest.STEP_OUT);
  }

  static void cancel(EventRequestManager requests) {
    requests.deleteEventRequests(new ArrayList<>(requests.stepRequests()));
  }

  private void request(int how) {
    EventRequestManager requests = thread.virtualMachine().eventRequestManager();
    cancel(requests);
    StepRequest request = requests.createStepRequest(thread, StepRequest.STEP_LINE, how);
    if (how == StepRequest.STEP_INTO) {
      Arrays.stream(Places.LIBRARIES).forEach(request::addClassExclusionFilter);
    }
    request.enable();
  }

  /** Returns whether the step ends at a location. If not, it goes on. */
  boolean endsAt(Location at) throws IncompatibleThreadStateException {
    int frames = thread.frameCount();
    boolean isWhereItBegan = frames == startFrames && at.method().equals(start.method()) && Places.line(at) == Places.line(start);
    if (Places.isUsers(at) && (!isWhereItBegan || hasLeft)) {
      return true;
    }
    hasLeft |= frames < startFrames;
    request(depth == StepRequest.STEP_OUT || (depth == StepRequest.STEP_OVER && !hasLeft) ? depth : StepRequest.STEP_INTO);
    return false;
  }
}
