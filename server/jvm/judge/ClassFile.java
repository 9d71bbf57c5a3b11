import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.net.URI;
import java.util.Base64;
import javax.tools.SimpleJavaFileObject;

/** A class that javac writes. It goes into the answer, since a disk may take `box` and `Box` for one name. */
final class ClassFile extends SimpleJavaFileObject {
  private final String head;
  private final StringBuilder lines;

  ClassFile(String name, int unit, StringBuilder lines) {
    super(URI.create("class:/" + unit), Kind.CLASS);
    this.head = "class\t" + unit + "\t" + name + "\t";
    this.lines = lines;
  }

  @Override
  public OutputStream openOutputStream() {
    return new ByteArrayOutputStream() {
      @Override
      public void close() {
        lines.append(head).append(Base64.getEncoder().encodeToString(toByteArray())).append('\n');
      }
    };
  }
}
