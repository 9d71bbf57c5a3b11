import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;

/** A source file that is in memory. */
final class Unit extends SimpleJavaFileObject {
  /** Its position in the request. */
  final int number;

  final String name;
  final String text;

  /** The qualified name that the source path has it under, or null for a unit that is judged. */
  final String className;

  Unit(int number, String name, String text, String className) {
    super(uriOf(number, name), Kind.SOURCE);
    this.number = number;
    this.name = name;
    this.text = text;
    this.className = className;
  }

  /** javac takes the name that a stack trace shows from the end of the path. */
  private static URI uriOf(int number, String name) {
    try {
      return new URI("unit", null, "/" + number + "/" + name + ".java", null);
    } catch (URISyntaxException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** The number of the unit behind a file object, which javac may have wrapped. */
  static int numberOf(JavaFileObject file) {
    return Integer.parseInt(file.toUri().getPath().split("/")[1]);
  }

  @Override
  public CharSequence getCharContent(boolean ignoreEncodingErrors) {
    return text;
  }

  @Override
  public boolean isNameCompatible(String simpleName, Kind kind) {
    return kind == Kind.SOURCE && simpleName.equals(name);
  }

  /** An offset as the other side counts it: in bytes of UTF-8. */
  int bytesBefore(long offset) {
    int end = (int) Math.max(0, Math.min(offset, text.length()));
    return text.substring(0, end).getBytes(StandardCharsets.UTF_8).length;
  }

  /** The unit, the start and the end of a range, as a line of the answer has them. */
  String place(long start, long end) {
    return number + "\t" + bytesBefore(start) + "\t" + bytesBefore(end);
  }
}
