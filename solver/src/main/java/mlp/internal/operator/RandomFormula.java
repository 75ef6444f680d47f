package mlp.internal.operator;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.Spelling;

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
  private final Graph graph;
  private final Expression formula;
  private final Map<Mark, Node> marks = new EnumMap<>(Mark.class);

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
  public boolean isGaussian() {
    return marks.keySet().stream().allMatch(mark -> mark == Mark.NORMAL)
        && new Analysis(graph, List.of(formula.result()), List.copyOf(marks.values()), Interval.ANY)
            .isAffine();
  }

  /** Says whether one coordinate reads a draw that is another's. */
  boolean sharesDraws() {
    return dimension > 1
        && Structure.mixesRows(graph, formula.result(), List.copyOf(marks.values()));
  }

  /** The rows of its marks, which are as many random numbers. */
  public int rows() {
    return marks.size() * dimension;
  }

  public void draw(Workspace tiles, int tile) {
    int normals = marks.containsKey(Mark.NORMAL) ? dimension : 0;
    if (normals > 0) {
      tiles.normals(tile, normals);
    }
    for (int row = normals; row < rows(); row++) {
      tiles.uniforms(tiles.row(tile, row));
    }
  }

  /** Its value, for marks that were drawn to some row of an argument. */
  public Node at(Graph target, Node t, Node x, int slot, int row) {
    List<Node> values = new ArrayList<>(List.of(t, x));
    for (Mark mark : marks.keySet()) {
      Node drawn = target.argument(slot, row + (values.size() - 2) * dimension, dimension);
      values.add(mark == Mark.EXPONENTIAL ? target.multiply(-1, target.map(Op.LOG, drawn)) : drawn);
    }
    return formula.at(target, values.toArray(Node[]::new));
  }
}
