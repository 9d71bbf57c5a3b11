import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Location;
import com.sun.jdi.Method;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequestManager;
import com.sun.jdi.request.ExceptionRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The breakpoints on lines and on exceptions.
 *
 * <p>A line such as {@code f(x) -> { use(`x); }} has the tests of its pattern, and then an action. A breakpoint
 * there is on the action, so it stops only if the rule fires, and the variables have their values.
 */
final class Breakpoints {
  private final VirtualMachine machine;
  private final EventRequestManager requests;

  /** The lines that have a breakpoint, by the path of their file. */
  private final Map<String, Set<Integer>> lines = new HashMap<>();

  Breakpoints(VirtualMachine machine) {
    this.machine = machine;
    requests = machine.eventRequestManager();
    ClassPrepareRequest loading = requests.createClassPrepareRequest();
    Arrays.stream(Places.LIBRARIES).forEach(loading::addClassExclusionFilter);
    loading.enable();
  }

  void set(String path, Set<Integer> wanted) {
    lines.put(path, wanted);
    requests.deleteAllBreakpoints();
    machine.allClasses().stream().filter(ReferenceType::isPrepared).forEach(this::placeIn);
  }

  void placeIn(ReferenceType type) {
    if (!lines.isEmpty() && Places.isUsers(type)) {
      type.methods().forEach(this::placeIn);
    }
  }

  private void placeIn(Method method) {
    try {
      List<Location> all = method.allLineLocations("Java", null);
      if (all.stream().noneMatch(this::isWanted)) {
        return;
      }
      Set<String> tests = Places.patternTests(method);
      Set<Integer> withActions = new HashSet<>();
      all.stream().filter(at -> !tests.contains(String.valueOf(at.codeIndex()))).forEach(at -> withActions.add(at.lineNumber("Java")));
      int previous = -1;
      for (Location at : all) {
        int line = at.lineNumber("Java");
        boolean isPassedOver = tests.contains(String.valueOf(at.codeIndex())) && withActions.contains(line);
        boolean isNew = requests.breakpointRequests().stream().noneMatch(known -> known.location().equals(at));
        if (!isPassedOver && line != previous && isWanted(at) && isNew) {
          requests.createBreakpointRequest(at).enable();
        }
        previous = isPassedOver ? -1 : line;
      }
    } catch (AbsentInformationException withoutLines) {
      // A method that is all ours has no line to stop on.
    }
  }

  private boolean isWanted(Location at) {
    return lines.getOrDefault(Places.path(at), Collections.emptySet()).contains(Places.line(at));
  }

  void onExceptions(boolean caught, boolean uncaught) {
    requests.deleteEventRequests(new ArrayList<>(requests.exceptionRequests()));
    if (caught || uncaught) {
      ExceptionRequest request = requests.createExceptionRequest(null, caught, uncaught);
      request.enable();
    }
  }
}
