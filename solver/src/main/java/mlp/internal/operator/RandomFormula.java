package mlp.internal.operator;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Scope;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A vector formula of t, x and the random vectors {@code normal}, {@code uniform} and {@code
 * exponential}. Those that it reads are its <em>marks</em>, which lie in a tile one after another.
 */
public final class RandomFormula {
  /** The laws of the marks, in the order of their variables and rows. */
  public enum Mark {
    NORMAL,
    UNIFORM,
    EXPONENTIAL
  }

  private final int dimension;

  /** Cases share this formula across threads, and its analyses add nodes, so they hold its lock. */
  private final Graph graph;

  private final Expression formula;
  private final Map<Mark, Node> marks = new EnumMap<>(Mark.class);
  private @Nullable Separated separated;
  private boolean triedToSeparate;

  /** The scope must be fresh, and know the constants alone. */
  public RandomFormula(Scope scope, Key key, Input input, int dimension) {
    this.dimension = dimension;
    this.graph = scope.graph();
    List<Node> variables =
        new ArrayList<>(List.of(graph.variable(Node.SCALAR), graph.variable(dimension)));
    scope.bind("t", () -> variables.get(Sde.T)).bind("x", () -> variables.get(Sde.X));
    for (Mark mark : Mark.values()) {
      Node variable = graph.variable(dimension);
      scope.offer(Spelling.of(mark), () -> variable);
      marks.put(mark, variable);
    }
    Node result = Coefficients.perCoordinate(key.path(), scope.read(key.path(), input), dimension);
    if (result.isConstant()) {
      Coefficients.values(key.path(), result, dimension);
    }
    marks.values().removeIf(variable -> !result.reads(variable));
    variables.addAll(marks.values());
    this.formula = new Expression(result, variables);
  }

  public Expression expression() {
    return formula;
  }

  /** The law of one of the expression's variables. */
  public Mark markOf(Node variable) {
    return marks.keySet().stream()
        .filter(mark -> variable.equals(marks.get(mark)))
        .findFirst()
        .orElseThrow();
  }

  public boolean readsState() {
    return formula.reads(Sde.T) || formula.reads(Sde.X);
  }

  /** Says whether it is a normal vector, or a constant. */
  public synchronized boolean isGaussian() {
    return marks.keySet().stream().allMatch(mark -> mark == Mark.NORMAL)
        && new Analysis(graph, List.of(formula.result()), List.copyOf(marks.values()), Interval.ANY)
            .isAffine();
  }

  /**
   * It as an affine function of some parts that read the marks alone.
   *
   * @param parts each a formula with this one's variables
   * @param outer a formula of t, x and the values of the parts
   */
  public record Separated(List<Expression> parts, Expression outer) {}

  /** Null if a mark meets t or x in any other way. */
  public synchronized @Nullable Separated separated() {
    if (!triedToSeparate) {
      separated = separate();
      triedToSeparate = true;
    }
    return separated;
  }

  private @Nullable Separated separate() {
    List<Node> random = List.copyOf(marks.values());
    List<Node> variables = new ArrayList<>(formula.variables().subList(0, 2));
    Map<Node, Node> standIns = new LinkedHashMap<>();
    for (Node part : Structure.partsReadingOnly(graph, formula.result(), random, variables)) {
      standIns.put(part, graph.variable(part.length()));
    }
    Node outer = new Rewriter(graph, standIns).copy(formula.result());
    List<Node> values = List.copyOf(standIns.values());
    variables.addAll(values);
    return new Analysis(graph, List.of(outer), values, Interval.ANY).isAffine()
        ? new Separated(
            standIns.keySet().stream()
                .map(part -> new Expression(part, formula.variables()))
                .toList(),
            new Expression(outer, variables))
        : null;
  }

  /** Says whether a part has a law without steps, and rows that share no draw. */
  public synchronized boolean isSmoothAndApart(Expression part) {
    List<Node> random = List.copyOf(marks.values());
    return (dimension == 1 || !Structure.mixesRows(graph, part.result(), random))
        && random.stream().anyMatch(mark -> !Derivatives.of(graph, part.result(), mark).is(0));
  }

  /** Says whether one coordinate reads a draw that is another's. */
  synchronized boolean sharesDraws() {
    return dimension > 1
        && Structure.mixesRows(graph, formula.result(), List.copyOf(marks.values()));
  }

  /** The rows of its marks, which are as many random numbers. */
  public int rows() {
    return marks.size() * dimension;
  }

  /** Those of the rows that are normal, which come first. */
  public int normalRows() {
    return marks.containsKey(Mark.NORMAL) ? dimension : 0;
  }

  public void draw(Workspace tiles, int tile) {
    int normals = normalRows();
    if (normals > 0) {
      tiles.normals(tile, normals);
    }
    for (int row = normals; row < rows(); row++) {
      tiles.uniforms(tiles.row(tile, row));
    }
  }

  /** Its value, for marks that were drawn to some row of an argument. */
  public Node at(Graph target, Node t, Node x, int slot, int row) {
    return partAt(formula, target, t, x, slot, row);
  }

  /** The same of one of its parts. */
  public Node partAt(Expression part, Graph target, Node t, Node x, int slot, int row) {
    List<Node> values = new ArrayList<>(List.of(t, x));
    for (Mark mark : marks.keySet()) {
      Node drawn = target.argument(slot, row + (values.size() - 2) * dimension, dimension);
      values.add(mark == Mark.EXPONENTIAL ? target.multiply(-1, target.map(Op.LOG, drawn)) : drawn);
    }
    return part.at(target, values.toArray(Node[]::new));
  }
}
