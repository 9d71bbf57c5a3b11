import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;

/** Writes a line of the answer for each occurrence of some words in a unit, with what it means. */
final class Names extends TreePathScanner<Void, Void> {
  private final Trees trees;
  private final Gaps gaps;
  private final Set<String> words;
  private final List<Unit> units;
  private final StringBuilder lines;

  Names(Trees trees, Gaps gaps, Set<String> words, List<Unit> units, StringBuilder lines) {
    this.trees = trees;
    this.gaps = gaps;
    this.words = words;
    this.units = units;
    this.lines = lines;
  }

  @Override
  public Void visitIdentifier(IdentifierTree tree, Void nothing) {
    noteUse(tree.getName().toString(), true);
    return null;
  }

  @Override
  public Void visitMemberSelect(MemberSelectTree tree, Void nothing) {
    noteUse(tree.getIdentifier().toString(), false);
    return super.visitMemberSelect(tree, nothing);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void nothing) {
    noteUse(tree.getName().toString(), false);
    return super.visitMemberReference(tree, nothing);
  }

  @Override
  public Void visitMethod(MethodTree tree, Void nothing) {
    String name = tree.getName().toString();
    if (words.contains(name)) {
      note(name, startOfName(getCurrentPath(), name), true);
    }
    return super.visitMethod(tree, nothing);
  }

  /** Notes a name that ends the current tree. A simple one is looked up in the classes around it. */
  private void noteUse(String name, boolean isSimple) {
    if (words.contains(name)) {
      note(name, end(getCurrentPath(), getCurrentPath().getLeaf()) - name.length(), isSimple);
    }
  }

  private void note(String name, long start, boolean isSimple) {
    Unit unit = unitOf(getCurrentPath());
    // javac adds trees of its own, such as a default constructor, which have no text.
    if (start < 0 || !unit.text.startsWith(name, (int) start)) {
      return;
    }
    Element meant = trees.getElement(getCurrentPath());
    boolean isResolved =
        meant != null && !(meant instanceof PackageElement) && meant.asType().getKind() != TypeKind.ERROR;
    lines.append("name\t").append(unit.place(start, start + name.length()));
    lines.append('\t').append(isResolved && isSimple && mayBeInherited(meant));
    lines.append(isResolved ? "\t" + target(meant) : "").append('\n');
  }

  /** Whether a class with a gap lies between the current tree and a declaration. */
  private boolean mayBeInherited(Element meant) {
    Element home = classAround(meant.getEnclosingElement());
    for (TreePath above = getCurrentPath(); above != null; above = above.getParentPath()) {
      if (above.getLeaf() instanceof ClassTree && home != null && home.equals(trees.getElement(above))) {
        // A variable hides an inherited one, but a method overloads or overrides.
        return meant.getKind() == ElementKind.METHOD && gaps.isClassWithGap(above);
      }
      if (gaps.isClassWithGap(above)) {
        return true;
      }
    }
    return false;
  }

  private static Element classAround(Element element) {
    return element == null || element instanceof TypeElement ? element : classAround(element.getEnclosingElement());
  }

  /** The package, the class, the member, and the unit and offset of the declaration. */
  private String target(Element meant) {
    String className = "";
    Element above = classAround(meant);
    for (; above != null && !(above instanceof PackageElement); above = above.getEnclosingElement()) {
      className = above.getSimpleName() + (className.isEmpty() ? "" : ".") + className;
    }
    String packageName = above == null ? "" : ((PackageElement) above).getQualifiedName().toString();
    String name = meant.getSimpleName().toString();
    TreePath declaration = trees.getPath(meant);
    String place = "\t";
    if (declaration != null) {
      Unit home = unitOf(declaration);
      place = home.number + "\t" + home.bytesBefore(startOfName(declaration, name));
    }
    return String.join("\t", packageName, className, meant instanceof TypeElement ? "" : name, place);
  }

  /** Where a declaration has its name. javac does not tell, so it is sought after the type. */
  private long startOfName(TreePath declaration, String name) {
    Tree tree = declaration.getLeaf();
    Tree before = null;
    if (tree instanceof MethodTree) {
      before = ((MethodTree) tree).getReturnType();
    } else if (tree instanceof VariableTree) {
      before = ((VariableTree) tree).getType();
    } else if (tree instanceof ClassTree) {
      before = ((ClassTree) tree).getModifiers();
    }
    long start = trees.getSourcePositions().getStartPosition(declaration.getCompilationUnit(), tree);
    String text = unitOf(declaration).text;
    Matcher word = Pattern.compile("(?<![\\w$])" + Pattern.quote(name) + "(?![\\w$])").matcher(text);
    long afterType = before == null ? -1 : end(declaration, before);
    // The type of `int a[]` ends after the name.
    if (afterType > start && word.find((int) afterType) && word.end() <= end(declaration, tree)) {
      return word.start();
    }
    return start >= 0 && word.find((int) start) ? word.start() : -1;
  }

  private long end(TreePath path, Tree tree) {
    return trees.getSourcePositions().getEndPosition(path.getCompilationUnit(), tree);
  }

  private Unit unitOf(TreePath path) {
    return units.get(Unit.numberOf(path.getCompilationUnit().getSourceFile()));
  }
}
