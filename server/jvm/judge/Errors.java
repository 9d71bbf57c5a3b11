import java.util.Locale;
import javax.tools.Diagnostic;

/** Writes the lines of the answer that stand for errors. */
final class Errors {
  private Errors() {}

  /** The line for a unit that javac crashed on, or was too slow with. */
  static String unfinished(int unit) {
    return "error\t" + unit + "\t0\t0\tunfinished\t\t\n";
  }

  static String line(Unit unit, Diagnostic<?> error, String standing) {
    long start = error.getStartPosition();
    long end = Math.min(Math.max(start, error.getEndPosition()), unit.text.length());
    boolean isNamed = error.getCode().contains("cant.resolve");
    // A whole method or class would be marked for a mistake at one place of it.
    if (start < 0 || start >= end || (!isNamed && unit.text.lastIndexOf('\n', (int) end - 1) >= start)) {
      start = Math.max(0, Math.min(error.getPosition(), unit.text.length() - 1));
      end = start + 1;
      while (end < unit.text.length()
          && Character.isJavaIdentifierPart(unit.text.charAt((int) start))
          && Character.isJavaIdentifierPart(unit.text.charAt((int) end))) {
        end++;
      }
    }
    String message = error.getMessage(Locale.ROOT).replaceAll("\\R", "\t");
    return String.join("\t", "error", unit.place(start, end), standing, error.getCode(), message) + "\n";
  }
}
