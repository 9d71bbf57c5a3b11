import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/** Units that are compiled together, with all that they can see. */
final class Batch {
  final List<File> classPath = new ArrayList<>();
  final List<Unit> roots = new ArrayList<>();

  /** The simple names of the classes that a generator writes anew. */
  final Set<String> provisional = new HashSet<>();

  int sourceLevel;

  /** Whether the roots' classes are wanted, and not only their errors. */
  boolean isBuilt;

  /** The line of the answer for each class that javac has written. */
  final StringBuilder classLines = new StringBuilder();

  /** The source path, by package. */
  private final Map<String, List<JavaFileObject>> packages = new HashMap<>();

  void addClass(String name, Unit unit) {
    String inPackage = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    packages
        .computeIfAbsent(inPackage, key -> new ArrayList<>())
        .add(new Unit(unit.number, unit.name, unit.text, name));
  }

  /** The same batch with one root less. */
  Batch without(int number) {
    Batch rest = new Batch();
    rest.classPath.addAll(classPath);
    rest.provisional.addAll(provisional);
    rest.sourceLevel = sourceLevel;
    rest.packages.putAll(packages);
    roots.stream().filter(root -> root.number != number).forEach(rest.roots::add);
    return rest;
  }

  /** A file manager whose source path is the classes of this batch. */
  JavaFileManager fileManager(StandardJavaFileManager files) throws IOException {
    files.setLocation(StandardLocation.CLASS_PATH, classPath);
    return new ForwardingJavaFileManager<StandardJavaFileManager>(files) {
      @Override
      public boolean hasLocation(Location location) {
        return location == StandardLocation.SOURCE_PATH || super.hasLocation(location);
      }

      @Override
      public Iterable<JavaFileObject> list(
          Location location, String name, Set<JavaFileObject.Kind> kinds, boolean recurse)
          throws IOException {
        if (location == StandardLocation.SOURCE_PATH) {
          return packages.getOrDefault(name, Collections.emptyList());
        }
        return super.list(location, name, kinds, recurse);
      }

      @Override
      public JavaFileObject getJavaFileForOutput(Location location, String name, JavaFileObject.Kind kind, FileObject source) {
        return new ClassFile(name, Unit.numberOf((JavaFileObject) source), classLines);
      }

      @Override
      public String inferBinaryName(Location location, JavaFileObject file) {
        return file instanceof Unit ? ((Unit) file).className : super.inferBinaryName(location, file);
      }
    };
  }
}
