import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * Asks javac what is wrong with some sources, which never touch the disk. It writes no class.
 *
 * <p>The input is the units (name, text) and then the batches (class path, units to judge, classes
 * in sight). A list and a text start with their length. The output is a line for each error: unit,
 * start and end in bytes, a flag, javac's code, and the message, all with tabs between them.
 */
public final class Judge {
  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

  private static final List<String> OPTIONS =
      Arrays.asList(
          "-proc:none",
          "-implicit:none",
          "-Xprefer:source",
          "-nowarn",
          "-Xlint:none",
          "-Xmaxerrs",
          "1000000",
          // Otherwise one type error skips the flow checks of every file.
          "-XDshould-stop.ifError=FLOW",
          "-XDshouldStopPolicyIfError=FLOW");

  /** For one class. Some mistakes take javac exponential time. */
  private static final long MOST_NANOSECONDS = 20_000_000_000L;

  private Judge() {}

  private static final class Unit extends SimpleJavaFileObject {
    final int number;
    final String name;
    final String text;
    /** Null for one that is judged. */
    final String className;

    Unit(int number, String name, String text, String className) {
      super(URI.create("unit:/" + number + ".java"), Kind.SOURCE);
      this.number = number;
      this.name = name;
      this.text = text;
      this.className = className;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return kind == Kind.SOURCE && simpleName.equals(name);
    }

    int bytesBefore(long offset) {
      int end = (int) Math.max(0, Math.min(offset, text.length()));
      return text.substring(0, end).getBytes(StandardCharsets.UTF_8).length;
    }
  }

  private static final class Batch {
    final List<File> classPath = new ArrayList<>();
    final List<Unit> roots = new ArrayList<>();
    final Map<String, List<JavaFileObject>> packages = new HashMap<>();
  }

  /** Serves the classes of a batch as the source path. */
  private static final class Sight extends ForwardingJavaFileManager<StandardJavaFileManager> {
    private final Batch batch;

    Sight(StandardJavaFileManager files, Batch batch) {
      super(files);
      this.batch = batch;
    }

    @Override
    public boolean hasLocation(Location location) {
      return location == StandardLocation.SOURCE_PATH || super.hasLocation(location);
    }

    @Override
    public Iterable<JavaFileObject> list(
        Location location, String name, Set<JavaFileObject.Kind> kinds, boolean recurse)
        throws IOException {
      if (location == StandardLocation.SOURCE_PATH) {
        return batch.packages.getOrDefault(name, Collections.emptyList());
      }
      return super.list(location, name, kinds, recurse);
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
      return file instanceof Unit ? ((Unit) file).className : super.inferBinaryName(location, file);
    }
  }

  public static void main(String[] arguments) throws Exception {
    DataInputStream input = new DataInputStream(new BufferedInputStream(System.in));
    Queue<Batch> batches = read(input);
    Thread watcher = new Thread(() -> haltAtEnd(input));
    watcher.setDaemon(true);
    watcher.start();
    List<Worker> workers = new ArrayList<>();
    int count = Math.min(batches.size(), Math.min(4, Runtime.getRuntime().availableProcessors()));
    while (!workers.isEmpty() || !batches.isEmpty()) {
      while (workers.size() < count && !batches.isEmpty()) {
        Worker worker = new Worker(batches);
        worker.start();
        workers.add(worker);
      }
      if (!workers.isEmpty()) {
        workers.get(0).join(100);
      }
      workers.removeIf(worker -> !worker.isAlive() || worker.giveUpIfStuck());
    }
    System.out.flush();
    Runtime.getRuntime().halt(0);
  }

  /** The input stays open for as long as somebody waits for the answer. */
  private static void haltAtEnd(DataInputStream input) {
    try {
      input.read();
    } catch (IOException gone) {
      gone.printStackTrace();
    }
    Runtime.getRuntime().halt(1);
  }

  private static String text(DataInputStream input) throws IOException {
    byte[] bytes = new byte[input.readInt()];
    input.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private static Queue<Batch> read(DataInputStream input) throws IOException {
    List<Unit> units = new ArrayList<>();
    for (int left = input.readInt(); left > 0; left--) {
      units.add(new Unit(units.size(), text(input), text(input), null));
    }
    Queue<Batch> batches = new ConcurrentLinkedQueue<>();
    for (int left = input.readInt(); left > 0; left--) {
      Batch batch = new Batch();
      for (int entries = input.readInt(); entries > 0; entries--) {
        batch.classPath.add(new File(text(input)));
      }
      for (int roots = input.readInt(); roots > 0; roots--) {
        batch.roots.add(units.get(input.readInt()));
      }
      for (int classes = input.readInt(); classes > 0; classes--) {
        String name = text(input);
        Unit unit = units.get(input.readInt());
        batch
            .packages
            .computeIfAbsent(name.substring(0, Math.max(0, name.lastIndexOf('.'))), key -> new ArrayList<>())
            .add(new Unit(unit.number, unit.name, unit.text, name));
      }
      batches.add(batch);
    }
    return batches;
  }

  private static final class Worker extends Thread implements TaskListener {
    private final Queue<Batch> batches;
    private Batch batch;
    private JavaFileObject current;
    private long since;
    private boolean isGivenUp;

    Worker(Queue<Batch> batches) {
      super(null, null, "judge", 256L << 20);
      this.batches = batches;
    }

    @Override
    public void run() {
      try (StandardJavaFileManager files = COMPILER.getStandardFileManager(null, Locale.ROOT, null)) {
        // Even with -proc:none, javac starts a plug-in that it finds on the class path.
        files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, Collections.emptyList());
        while (takeBatch()) {
          files.setLocation(StandardLocation.CLASS_PATH, batch.classPath);
          StringBuilder lines = new StringBuilder();
          judgeOrSplit(new Sight(files, batch), batch.roots, this, lines);
          finish(lines.toString());
        }
      } catch (IOException | RuntimeException | Error failure) {
        System.err.println(failure);
        Runtime.getRuntime().halt(2);
      }
    }

    private synchronized boolean takeBatch() {
      batch = isGivenUp ? null : batches.poll();
      return batch != null;
    }

    private synchronized void finish(String lines) {
      byte[] bytes = lines.getBytes(StandardCharsets.UTF_8);
      System.out.write(bytes, 0, isGivenUp ? 0 : bytes.length);
      current = null;
    }

    @Override
    public synchronized void started(TaskEvent event) {
      if (event.getKind() == TaskEvent.Kind.ANALYZE) {
        current = event.getSourceFile();
        since = System.nanoTime();
      }
    }

    @Override
    public void finished(TaskEvent event) {}

    /** javac cannot be interrupted, so the thread is left behind and the rest start over. */
    synchronized boolean giveUpIfStuck() {
      if (current == null || System.nanoTime() - since < MOST_NANOSECONDS) {
        return false;
      }
      Batch rest = new Batch();
      rest.classPath.addAll(batch.classPath);
      rest.packages.putAll(batch.packages);
      for (Unit root : batch.roots) {
        if (root.toUri().equals(current.toUri())) {
          System.out.print(root.number + "\t0\t0\tunfinished\t\t\n");
        } else {
          rest.roots.add(root);
        }
      }
      isGivenUp = true;
      if (!rest.roots.isEmpty() && rest.roots.size() < batch.roots.size()) {
        batches.add(rest);
      }
      return true;
    }
  }

  /** javac can crash on broken code, which must not cost the other files their errors. */
  private static void judgeOrSplit(
      Sight sight, List<Unit> roots, TaskListener listener, StringBuilder lines) throws IOException {
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    JavacTask task = (JavacTask) COMPILER.getTask(new StringWriter(), sight, found, OPTIONS, null, roots);
    task.addTaskListener(listener);
    Map<URI, CompilationUnitTree> trees = new HashMap<>();
    int syntaxErrors = 0;
    try {
      task.parse().forEach(tree -> trees.put(tree.getSourceFile().toUri(), tree));
      syntaxErrors = found.getDiagnostics().size();
      task.analyze();
    } catch (RuntimeException | AssertionError | StackOverflowError crash) {
      if (roots.size() > 1) {
        judgeOrSplit(sight, roots.subList(0, roots.size() / 2), listener, lines);
        judgeOrSplit(sight, roots.subList(roots.size() / 2, roots.size()), listener, lines);
        return;
      }
      lines.append(roots.get(0).number).append("\t0\t0\tunfinished\t\t\n");
    }
    List<Diagnostic<? extends JavaFileObject>> all = new ArrayList<>(found.getDiagnostics());
    for (int i = 0; i < all.size(); i++) {
      Diagnostic<? extends JavaFileObject> error = all.get(i);
      if (error.getKind() == Diagnostic.Kind.ERROR && roots.contains(error.getSource())) {
        Unit unit = (Unit) error.getSource();
        boolean isTainted = i >= syntaxErrors && isTainted(Trees.instance(task), trees.get(unit.toUri()), error);
        lines.append(line(unit, error, i < syntaxErrors ? "syntax" : isTainted ? "tainted" : "sure"));
      }
    }
  }

  private static String line(Unit unit, Diagnostic<?> error, String flag) {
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
    return String.join(
            "\t", "" + unit.number, "" + unit.bytesBefore(start), "" + unit.bytesBefore(end), flag, error.getCode(), message)
        + "\n";
  }

  /** Whether the error concerns a class with a supertype that is missing, and could have anything. */
  private static boolean isTainted(Trees trees, CompilationUnitTree unit, Diagnostic<?> error) {
    TreePath path = pathOf(trees, unit, error.getStartPosition(), error.getEndPosition());
    if (path == null) {
      return false;
    }
    if (error.getCode().endsWith("ref.ambiguous")) {
      return hasUnknownOverload(trees, path);
    }
    if (error.getCode().contains("cant.resolve") && path.getLeaf() instanceof MemberSelectTree) {
      Tree receiver = ((MemberSelectTree) path.getLeaf()).getExpression();
      return hasGap(trees.getTypeMirror(new TreePath(path, receiver)), new HashSet<>());
    }
    for (TreePath above = path; above != null; above = above.getParentPath()) {
      Element owner = above.getLeaf() instanceof ClassTree ? trees.getElement(above) : null;
      boolean isInherited = error.getCode().matches(".*(cant\\.resolve|doesnt\\.exist|override|cant\\.apply).*");
      if (owner != null && isInherited && hasGap(owner.asType(), new HashSet<>())) {
        return true;
      }
    }
    if (error.getCode().contains("cant.resolve") || error.getCode().contains("doesnt.exist")) {
      return false;
    }
    while (!(path.getLeaf() instanceof StatementTree) && path.getParentPath() != null) {
      path = path.getParentPath();
    }
    boolean[] isFound = {false};
    new TreePathScanner<Void, Void>() {
      @Override
      public Void scan(Tree tree, Void nothing) {
        if (tree == null || isFound[0] || tree instanceof StatementTree) {
          return null;
        }
        TypeMirror type = trees.getTypeMirror(new TreePath(getCurrentPath(), tree));
        isFound[0] = type != null && type.getKind() == TypeKind.DECLARED && hasGap(type, new HashSet<>());
        return super.scan(tree, nothing);
      }
    }.scan(path, null);
    return isFound[0];
  }

  /** A parameter of a missing class takes any argument, so its method rivals every other. */
  private static boolean hasUnknownOverload(Trees trees, TreePath call) {
    TreePath owner = call;
    if (call.getLeaf() instanceof MemberSelectTree) {
      owner = new TreePath(call, ((MemberSelectTree) call.getLeaf()).getExpression());
    }
    for (; owner != null; owner = owner.getParentPath()) {
      TypeMirror type = trees.getTypeMirror(owner);
      if (type != null && type.getKind() == TypeKind.DECLARED) {
        for (Element member : ((DeclaredType) type).asElement().getEnclosedElements()) {
          if (member instanceof ExecutableElement
              && ((ExecutableElement) member)
                  .getParameters().stream().anyMatch(own -> own.asType().getKind() == TypeKind.ERROR)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean hasGap(TypeMirror type, Set<Element> seen) {
    if (type == null || type.getKind() != TypeKind.DECLARED) {
      return type != null && type.getKind() == TypeKind.ERROR;
    }
    TypeElement element = (TypeElement) ((DeclaredType) type).asElement();
    return seen.add(element)
        && (hasGap(element.getSuperclass(), seen)
            || element.getInterfaces().stream().anyMatch(above -> hasGap(above, seen)));
  }

  /** The smallest tree around a range. */
  private static TreePath pathOf(Trees trees, CompilationUnitTree unit, long start, long end) {
    TreePath[] found = {null};
    new TreePathScanner<Void, Void>() {
      @Override
      public Void scan(Tree tree, Void nothing) {
        if (tree == null
            || trees.getSourcePositions().getStartPosition(unit, tree) > start
            || trees.getSourcePositions().getEndPosition(unit, tree) < end) {
          return null;
        }
        found[0] = new TreePath(getCurrentPath(), tree);
        return super.scan(tree, nothing);
      }
    }.scan(new TreePath(unit), null);
    return found[0];
  }
}
