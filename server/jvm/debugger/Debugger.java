import com.sun.jdi.Bootstrap;
import com.sun.jdi.IncompatibleThreadStateException;
import com.sun.jdi.Location;
import com.sun.jdi.ObjectReference;
import com.sun.jdi.StackFrame;
import com.sun.jdi.StringReference;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VMDisconnectedException;
import com.sun.jdi.Value;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.ExceptionEvent;
import com.sun.jdi.event.StepEvent;
import com.sun.jdi.event.VMStartEvent;
import com.sun.jdi.request.StepRequest;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/**
 * Drives one JVM through the JDK's debugger interface. {@code debugger.rs} is the other side.
 *
 * <p>A request is a line with tabs between its number, its command and its arguments. Each line of the output is
 * JSON: the port to connect to, an answer, or an event. Bodies have the form of the Debug Adapter Protocol.
 */
public final class Debugger {
  private final VirtualMachine machine;
  private final Breakpoints breakpoints;

  /** What the numbers of frames and of variables stand for. They hold until the program goes on. */
  private final List<Callable<StackFrame>> frames = new ArrayList<>();

  private final List<Callable<List<Variable>>> containers = new ArrayList<>();

  private Step step;

  /** The program waits at its start until the breakpoints are set. */
  private boolean isStopped = true;

  private Debugger(VirtualMachine machine) {
    this.machine = machine;
    breakpoints = new Breakpoints(machine);
  }

  /** Listens on the loopback interface for the program, and ends it when the requests end. */
  public static void main(String[] arguments) throws Exception {
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(candidate -> candidate.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow(IllegalStateException::new);
    Map<String, Connector.Argument> options = connector.defaultArguments();
    options.get("localAddress").setValue("127.0.0.1");
    options.get("port").setValue("0");
    options.get("timeout").setValue("60000");
    send(Json.object("port", connector.startListening(options).replaceAll(".*:", "")));
    Debugger debugger = new Debugger(connector.accept(options));
    connector.stopListening(options);
    Thread watcher = new Thread(debugger::watch);
    watcher.setDaemon(true);
    watcher.start();
    try (BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      requests.lines().forEach(line -> debugger.answer(line.split("\t", -1)));
      debugger.machine.exit(1);
    } catch (VMDisconnectedException ended) {
      // The program has ended by itself.
    }
  }

  private static synchronized void send(Map<String, Object> message) {
    byte[] line = (Json.text(message) + "\n").getBytes(StandardCharsets.UTF_8);
    System.out.write(line, 0, line.length);
    System.out.flush();
  }

  private synchronized void answer(String[] request) {
    long number = Long.parseLong(request[0]);
    try {
      send(Json.object("request", number, "body", perform(request[1], Arrays.asList(request).subList(2, request.length))));
    } catch (IllegalArgumentException refusal) {
      send(Json.object("request", number, "error", refusal.getMessage()));
    } catch (Exception failure) {
      boolean isOver = failure instanceof VMDisconnectedException;
      send(Json.object("request", number, "error", isOver ? "the program has ended" : isStopped ? failure.toString() : "the program is running"));
    }
  }

  private Map<String, Object> perform(String command, List<String> arguments) throws Exception {
    switch (command) {
      case "setBreakpoints":
        breakpoints.set(arguments.get(0), arguments.stream().skip(1).map(Integer::valueOf).collect(Collectors.toSet()));
        return Json.object();
      case "setExceptionBreakpoints":
        breakpoints.onExceptions(arguments.contains("caught"), arguments.contains("uncaught"));
        return Json.object();
      case "threads":
        return Json.object("threads", threads());
      case "stackTrace":
        return stackTrace(thread(arguments.get(0)));
      case "scopes":
        Callable<StackFrame> frame = numbered(frames, arguments.get(0));
        List<Object> scopes = new ArrayList<>(Arrays.asList(scope("Variables", () -> Variable.localsOf(frame.call()))));
        if (!Variable.staticsOf(frame.call()).isEmpty()) {
          scopes.add(scope("Static", () -> Variable.staticsOf(frame.call())));
        }
        return Json.object("scopes", scopes);
      case "variables":
        List<Variable> parts = numbered(containers, arguments.get(0)).call();
        return Json.object("variables", parts.stream().map(part -> shown(part, "value")).collect(Collectors.toList()));
      case "evaluate":
        return shown(Variable.evaluate(numbered(frames, arguments.get(0)).call(), arguments.get(1)), "result");
      case "pause":
        if (!isStopped) {
          ThreadReference thread = thread(arguments.get(0));
          machine.suspend();
          stop("pause", thread, null);
        }
        return Json.object();
      case "next":
      case "stepIn":
      case "stepOut":
        int depth = command.equals("next") ? StepRequest.STEP_OVER : command.equals("stepIn") ? StepRequest.STEP_INTO : StepRequest.STEP_OUT;
        step = new Step(thread(arguments.get(0)), depth);
        return resume();
      default:
        return resume();
    }
  }

  private static <T> T numbered(List<T> all, String number) {
    int index = Integer.parseInt(number) - 1;
    if (index < 0 || index >= all.size()) {
      throw new IllegalArgumentException("the program is not stopped there");
    }
    return all.get(index);
  }

  private ThreadReference thread(String id) {
    return machine.allThreads().stream()
        .filter(thread -> String.valueOf(thread.uniqueID()).equals(id))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no thread " + id));
  }

  /** Lists the threads, without the JVM's own. */
  private List<Object> threads() {
    return machine.allThreads().stream()
        .filter(thread -> thread.threadGroup() != null && !thread.threadGroup().name().matches("system|InnocuousThreadGroup"))
        .map(thread -> Json.object("id", thread.uniqueID(), "name", thread.name()))
        .collect(Collectors.toList());
  }

  private Map<String, Object> stackTrace(ThreadReference thread) throws IncompatibleThreadStateException {
    List<Object> shown = new ArrayList<>();
    List<StackFrame> all = thread.frames();
    for (int i = 0; i < all.size(); i++) {
      Location at = all.get(i).location();
      int index = i;
      if (Places.isUsers(at)) {
        frames.add(() -> thread.frame(index));
        Object source = Json.object("path", Places.path(at));
        shown.add(Json.object("id", frames.size(), "name", Places.name(at.method()), "source", source, "line", Places.line(at), "column", 1));
      }
    }
    return Json.object("stackFrames", shown, "totalFrames", shown.size());
  }

  private Object scope(String name, Callable<List<Variable>> variables) {
    containers.add(variables);
    return Json.object("name", name, "variablesReference", containers.size(), "expensive", false);
  }

  private Map<String, Object> shown(Variable variable, String key) {
    boolean opens = variable.hasParts() && containers.add(variable::parts);
    String name = key.equals("value") ? variable.name : null;
    return Json.object("name", name, key, variable.text(), "type", variable.type(), "variablesReference", opens ? containers.size() : 0);
  }

  private Map<String, Object> resume() {
    frames.clear();
    containers.clear();
    if (isStopped) {
      isStopped = false;
      machine.resume();
    }
    return Json.object("allThreadsContinued", true);
  }

  private void stop(String reason, ThreadReference thread, String text) {
    isStopped = true;
    Step.cancel(machine.eventRequestManager());
    send(Json.object("stopped", Json.object("reason", reason, "threadId", thread.uniqueID(), "allThreadsStopped", true, "text", text)));
  }

  private void watch() {
    try {
      while (true) {
        handle(machine.eventQueue().remove());
      }
    } catch (VMDisconnectedException | InterruptedException | IncompatibleThreadStateException ended) {
      // The other side learns of the end from the program's process.
    }
  }

  private synchronized void handle(EventSet events) throws InterruptedException, IncompatibleThreadStateException {
    if (events.stream().anyMatch(event -> event instanceof VMStartEvent)) {
      return;
    }
    // Another thread may reach a breakpoint at the same time. It is shown once the user goes on.
    while (isStopped) {
      wait(20);
    }
    for (Event event : events) {
      if (event instanceof ClassPrepareEvent) {
        breakpoints.placeIn(((ClassPrepareEvent) event).referenceType());
      } else if (event instanceof BreakpointEvent && !isStopped) {
        stop("breakpoint", ((BreakpointEvent) event).thread(), null);
      } else if (event instanceof StepEvent && !isStopped && step.endsAt(((StepEvent) event).location())) {
        stop("step", ((StepEvent) event).thread(), null);
      } else if (event instanceof ExceptionEvent && !isStopped && concernsUser((ExceptionEvent) event)) {
        stop("exception", ((ExceptionEvent) event).thread(), describe(((ExceptionEvent) event).exception()));
      }
    }
    if (!isStopped) {
      events.resume();
    }
  }

  /** Whether an exception passes through the user's code. The JDK throws and catches many of its own. */
  private static boolean concernsUser(ExceptionEvent event) throws IncompatibleThreadStateException {
    for (StackFrame frame : event.thread().frames()) {
      if (Places.isUsers(frame.location())) {
        return true;
      } else if (event.catchLocation() != null && frame.location().method().equals(event.catchLocation().method())) {
        return false;
      }
    }
    return false;
  }

  private static String describe(ObjectReference exception) {
    Value message = Values.field(exception, "detailMessage");
    return exception.referenceType().name() + (message == null ? "" : ": " + ((StringReference) message).value());
  }
}
