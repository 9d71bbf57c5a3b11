package tom.library.run;

import java.io.InputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Scanner;
import java.util.Set;

/**
 * Gives a stack trace the right files. A class names one source file, so the lines of an included file
 * are numbered on from the end of that one. The build notes where each starts, in a resource for the class.
 */
public final class Frames {
  private Frames() {}

  /** Corrects the frames of an exception and of its causes, and drops those of the launcher. */
  public static void correct(Throwable thrown) {
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable next = thrown; next != null && seen.add(next); next = next.getCause()) {
      next.setStackTrace(
          Arrays.stream(next.getStackTrace())
              .filter(frame -> !frame.getClassName().startsWith("tom.library.run."))
              .map(Frames::corrected)
              .toArray(StackTraceElement[]::new));
    }
  }

  private static StackTraceElement corrected(StackTraceElement frame) {
    InputStream table = Frames.class.getResourceAsStream("/META-INF/tom/" + frame.getClassName() + ".lines");
    if (table == null) {
      return frame;
    }
    StackTraceElement found = frame;
    try (Scanner lines = new Scanner(table, "UTF-8")) {
      while (lines.hasNextLine()) {
        String[] startAndFile = lines.nextLine().split(" ", 2);
        int line = frame.getLineNumber() - Integer.parseInt(startAndFile[0]);
        if (line > 0) {
          found = new StackTraceElement(frame.getClassName(), frame.getMethodName(), startAndFile[1], line);
        }
      }
    }
    return found;
  }
}
