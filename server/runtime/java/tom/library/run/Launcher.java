package tom.library.run;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.Arrays;

/** Runs the main method of a program that includes Java from other files, so that its crashes show them. */
public final class Launcher {
  private Launcher() {}

  /** Takes the name of the main class, and then its arguments. */
  public static void main(String[] arguments) throws Throwable {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, thrown) -> {
          Frames.correct(thrown);
          System.err.print("Exception in thread \"" + thread.getName() + "\" ");
          thrown.printStackTrace();
        });
    Method main = Class.forName(arguments[0]).getMethod("main", String[].class);
    main.setAccessible(true);
    // Unlike reflection, a handle adds no frames and wraps no exception.
    MethodHandles.lookup().unreflect(main).asFixedArity().invoke(Arrays.copyOfRange(arguments, 1, arguments.length));
  }
}
