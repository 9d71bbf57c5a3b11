import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.HashSet;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.tools.Diagnostic;

/**
 * Tells which classes are not wholly known: those with a supertype that is missing, and those that a
 * generator writes anew. Such a class could have any member, and fit anywhere.
 */
final class Gaps {
  private final Trees trees;
  private final Set<String> provisional;

  Gaps(Trees trees, Set<String> provisional) {
    this.trees = trees;
    this.provisional = provisional;
  }

  /** Whether the real build may not have the error, since it concerns a class with a gap. */
  boolean taints(CompilationUnitTree unit, Diagnostic<?> error) {
    TreePath path = pathOf(unit, error.getStartPosition(), error.getEndPosition());
    String code = error.getCode();
    if (path == null) {
      return false;
    }
    if (code.endsWith("ref.ambiguous")) {
      return hasUnknownOverload(path);
    }
    if (code.contains("cant.resolve") && path.getLeaf() instanceof MemberSelectTree) {
      Tree receiver = ((MemberSelectTree) path.getLeaf()).getExpression();
      return hasGap(trees.getTypeMirror(new TreePath(path, receiver)));
    }
    if (code.matches(".*(cant\\.resolve|doesnt\\.exist|override|cant\\.apply).*")) {
      for (TreePath above = path; above != null; above = above.getParentPath()) {
        if (isClassWithGap(above)) {
          return true;
        }
      }
    }
    return !code.contains("cant.resolve") && !code.contains("doesnt.exist") && statementHasGap(path);
  }

  boolean isClassWithGap(TreePath path) {
    Element declared = path.getLeaf() instanceof ClassTree ? trees.getElement(path) : null;
    return declared != null && hasGap(declared.asType());
  }

  /** Whether some expression of the statement around a tree has a class with a gap. */
  private boolean statementHasGap(TreePath path) {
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
        isFound[0] = type != null && type.getKind() == TypeKind.DECLARED && hasGap(type);
        return super.scan(tree, nothing);
      }
    }.scan(path, null);
    return isFound[0];
  }

  /** A parameter of a missing class takes any argument, so its method rivals every other. */
  private boolean hasUnknownOverload(TreePath call) {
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
                  .getParameters().stream().anyMatch(parameter -> parameter.asType().getKind() == TypeKind.ERROR)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean hasGap(TypeMirror type) {
    return hasGap(type, new HashSet<>());
  }

  private boolean hasGap(TypeMirror type, Set<Element> seen) {
    if (type == null || type.getKind() != TypeKind.DECLARED) {
      return type != null && type.getKind() == TypeKind.ERROR;
    }
    TypeElement element = (TypeElement) ((DeclaredType) type).asElement();
    return seen.add(element)
        && (isProvisional(element)
            || hasGap(element.getSuperclass(), seen)
            || element.getInterfaces().stream().anyMatch(above -> hasGap(above, seen)));
  }

  private boolean isProvisional(Element element) {
    return element instanceof TypeElement
        && (provisional.contains(element.getSimpleName().toString())
            || isProvisional(element.getEnclosingElement()));
  }

  /** The smallest tree around a range. */
  private TreePath pathOf(CompilationUnitTree unit, long start, long end) {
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
