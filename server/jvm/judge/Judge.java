import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.Trees;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.jar.JarFile;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/**
 * Asks javac about some sources, or for their classes. Neither touch the disk.
 *
 * <p>The request comes on standard input, as {@code encode} in {@code javac.rs} writes it. The answer
 * has a line for each error, each name that was asked about, each class, and each jar that cannot be
 * read. Tabs part the fields, and the first says which of those the line is.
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

  /** How long javac may take over one class. Some mistakes take javac exponential time. */
  private static final long MOST_NANOSECONDS = 20_000_000_000L;

  private final Set<String> words = new HashSet<>();
  private final List<Unit> units = new ArrayList<>();
  private final Queue<Batch> batches = new ConcurrentLinkedQueue<>();

  private Judge() {}

  public static void main(String[] arguments) throws Exception {
    DataInputStream input = new DataInputStream(new BufferedInputStream(System.in));
    Judge judge = new Judge();
    judge.read(input);
    Thread watcher = new Thread(() -> haltAtEnd(input));
    watcher.setDaemon(true);
    watcher.start();
    String unreadable = judge.unreadableJars();
    print(unreadable);
    if (unreadable.isEmpty()) {
      judge.judgeAll();
    }
    System.out.flush();
    Runtime.getRuntime().halt(0);
  }

  private static void print(String lines) {
    byte[] bytes = lines.getBytes(StandardCharsets.UTF_8);
    System.out.write(bytes, 0, bytes.length);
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

  private void read(DataInputStream input) throws IOException {
    for (int left = input.readInt(); left > 0; left--) {
      words.add(text(input));
    }
    for (int left = input.readInt(); left > 0; left--) {
      units.add(new Unit(units.size(), text(input), text(input), null));
    }
    for (int left = input.readInt(); left > 0; left--) {
      Batch batch = new Batch();
      for (int entries = input.readInt(); entries > 0; entries--) {
        batch.classPath.add(new File(text(input)));
      }
      batch.sourceLevel = input.readInt();
      batch.isBuilt = input.readInt() != 0;
      for (int roots = input.readInt(); roots > 0; roots--) {
        batch.roots.add(units.get(input.readInt()));
      }
      for (int classes = input.readInt(); classes > 0; classes--) {
        batch.addClass(text(input), units.get(input.readInt()));
      }
      for (int names = input.readInt(); names > 0; names--) {
        batch.provisional.add(text(input));
      }
      batches.add(batch);
    }
  }

  /** Tries each jar alone, since one that javac cannot read would spoil every batch that has it. */
  private String unreadableJars() {
    Set<File> jars = new LinkedHashSet<>();
    batches.forEach(batch -> batch.classPath.stream().filter(File::isFile).forEach(jars::add));
    StringBuilder lines = new StringBuilder();
    for (File jar : jars) {
      DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
      try (JarFile archive = new JarFile(jar);
          StandardJavaFileManager files = COMPILER.getStandardFileManager(found, Locale.ROOT, null)) {
        archive.getManifest();
        files.setLocation(StandardLocation.CLASS_PATH, Collections.singletonList(jar));
        files.list(StandardLocation.CLASS_PATH, "", EnumSet.of(JavaFileObject.Kind.CLASS), false);
        for (Diagnostic<?> error : found.getDiagnostics()) {
          if (error.getKind() == Diagnostic.Kind.ERROR) {
            throw new IOException(error.getMessage(Locale.ROOT));
          }
        }
      } catch (IOException | RuntimeException failure) {
        String reason = String.valueOf(failure.getMessage()).replaceAll("\\s+", " ");
        lines.append("jar\t").append(jar).append('\t').append(reason).append('\n');
      }
    }
    return lines.toString();
  }

  private void judgeAll() throws InterruptedException {
    List<Worker> workers = new ArrayList<>();
    int count = Math.min(batches.size(), Math.min(4, Runtime.getRuntime().availableProcessors()));
    while (!workers.isEmpty() || !batches.isEmpty()) {
      while (workers.size() < count && !batches.isEmpty()) {
        Worker worker = new Worker();
        worker.start();
        workers.add(worker);
      }
      if (!workers.isEmpty()) {
        workers.get(0).join(100);
      }
      workers.removeIf(worker -> !worker.isAlive() || worker.giveUpIfStuck());
    }
  }

  private final class Worker extends Thread implements TaskListener {
    private Batch batch;
    private JavaFileObject current;
    private long since;
    private boolean isGivenUp;

    Worker() {
      super(null, null, "judge", 256L << 20);
    }

    @Override
    public void run() {
      try (StandardJavaFileManager files = COMPILER.getStandardFileManager(null, Locale.ROOT, null)) {
        // Even with -proc:none, javac starts a plug-in that it finds on the class path.
        files.setLocation(StandardLocation.ANNOTATION_PROCESSOR_PATH, Collections.emptyList());
        while (takeBatch()) {
          finish(judgeOrSplit(batch.fileManager(files), batch.roots));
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
      print(isGivenUp ? "" : lines);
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
      if (current == null || batch.isBuilt || System.nanoTime() - since < MOST_NANOSECONDS) {
        return false;
      }
      Batch rest = batch.without(Unit.numberOf(current));
      isGivenUp = true;
      if (rest.roots.size() == batch.roots.size()) {
        rest.roots.forEach(root -> print(Errors.unfinished(root.number)));
      } else {
        print(Errors.unfinished(Unit.numberOf(current)));
        if (!rest.roots.isEmpty()) {
          batches.add(rest);
        }
      }
      return true;
    }

    /** javac can crash on broken code, which must not cost the other files their errors. */
    private String judgeOrSplit(JavaFileManager files, List<Unit> roots) throws IOException {
      DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
      List<String> options = new ArrayList<>(OPTIONS);
      options.addAll(Arrays.asList("-source", String.valueOf(batch.sourceLevel)));
      if (batch.isBuilt) {
        options.addAll(Arrays.asList("-g", "-target", String.valueOf(batch.sourceLevel)));
      }
      JavacTask task = (JavacTask) COMPILER.getTask(new StringWriter(), files, found, options, null, roots);
      task.addTaskListener(this);
      Trees trees = Trees.instance(task);
      Map<Integer, CompilationUnitTree> parsed = new HashMap<>();
      StringBuilder lines = new StringBuilder();
      int syntaxErrors = 0;
      try {
        task.parse().forEach(tree -> parsed.put(Unit.numberOf(tree.getSourceFile()), tree));
        syntaxErrors = found.getDiagnostics().size();
        task.analyze();
        if (batch.isBuilt && found.getDiagnostics().stream().noneMatch(error -> error.getKind() == Diagnostic.Kind.ERROR)) {
          task.generate();
          lines.append(batch.classLines);
          batch.classLines.setLength(0);
        }
      } catch (RuntimeException | AssertionError | StackOverflowError crash) {
        int half = roots.size() / 2;
        if (half > 0) {
          return judgeOrSplit(files, roots.subList(0, half)) + judgeOrSplit(files, roots.subList(half, roots.size()));
        }
        lines.append(Errors.unfinished(roots.get(0).number));
      }
      Gaps gaps = new Gaps(trees, batch.provisional);
      List<Diagnostic<? extends JavaFileObject>> all = new ArrayList<>(found.getDiagnostics());
      for (int i = 0; i < all.size(); i++) {
        Diagnostic<? extends JavaFileObject> error = all.get(i);
        if (error.getKind() == Diagnostic.Kind.ERROR && roots.contains(error.getSource())) {
          Unit unit = (Unit) error.getSource();
          // Writing classes takes the trees apart.
          boolean isTainted = lines.indexOf("class\t") != 0 && gaps.taints(parsed.get(unit.number), error);
          String standing = i < syntaxErrors ? "syntax" : isTainted ? "tainted" : "sure";
          lines.append(Errors.line(unit, error, standing));
        }
      }
      if (!words.isEmpty()) {
        parsed.values().forEach(tree -> new Names(trees, gaps, words, units, lines).scan(tree, null));
      }
      return lines.toString();
    }
  }
}
