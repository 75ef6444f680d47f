package mlp.internal.operator;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Op;
import mlp.internal.sigma.ColumnSigma;
import mlp.internal.sigma.Sigma;
import mlp.internal.spec.Key;
import org.jspecify.annotations.Nullable;

/**
 * Which ways to a gradient a process leaves open.
 *
 * @param noWeight why there is no gradient weight, or null
 * @param weightRisk why the weight may divide by 0 on some paths, or null
 * @param heavyWeight whether 1/σ may have so heavy a tail that the weight is best avoided
 * @param noPullback why the paths cannot be differentiated, or null
 * @param noiseless whether σ is 0
 * @param partial null unless the job has dates, and only some coordinates lack a weight
 */
public record Differentiability(
    @Nullable String noWeight,
    @Nullable String weightRisk,
    boolean heavyWeight,
    @Nullable String noPullback,
    boolean noiseless,
    @Nullable PartialWeight partial) {
  /** σ is looked at on so many times, at the point itself. */
  private static final int TIMES = 64;

  /** σ is singular if the other coordinates explain all but this part of one's variance. */
  private static final double DEPENDENT = 1e-12;

  /** These can make σ vanish on a whole region. */
  private static final Set<Op> FLATTENING = Set.of(Op.MIN, Op.MAX, Op.SELECT);

  /** These can make it touch 0. */
  private static final Set<Op> VANISHING =
      Set.of(Op.MIN, Op.MAX, Op.SELECT, Op.SQRT, Op.POWER, Op.ABS);

  public static Differentiability of(Operator operator, double[] start, double remaining) {
    Sde sde = operator.sde();
    Jumps jumps = operator.jumps();
    Box walls = operator.absorbingWalls();
    IntPredicate walled = i -> walls != null && walls.hasWall(i);
    Graph graph = new Graph();
    Node t = sde.timeline.sampledTime(graph, graph.argument(0, 0, Node.SCALAR));
    Sigma sigma = sde.volatility.at(graph, t, graph.vector(start));
    int count = sde.readsTime() ? TIMES : 1;
    double[] times =
        IntStream.range(0, count).mapToDouble(i -> remaining * (i + 0.5) / count).toArray();
    Node variance = sigma.variances(graph, start.length);
    double[][] variances = valuesAt(graph, variance, times);
    IntPredicate stuck = i -> sde.chart.keepsSign() && start[i] == 0;
    IntPredicate noNoise =
        i ->
            stuck.test(i)
                || Arrays.stream(variances[variance.isScalar() ? 0 : i]).anyMatch(v -> v == 0);
    int first = IntStream.range(0, start.length).filter(noNoise).findFirst().orElse(-1);
    String noWeight =
        first >= 0
            ? (stuck.test(first) ? "at.x" : "process.sigma") + " is 0 in coordinate " + (first + 1)
            : singularity(graph, sigma, start.length, times);
    String noPullback =
        IntStream.range(0, start.length).anyMatch(walled.and(noNoise))
            ? "a coordinate without noise meets an absorbing wall"
            : jump(sde, jumps);
    boolean noiseless =
        jumps == null
            && Arrays.stream(variances).flatMapToDouble(Arrays::stream).allMatch(v -> v == 0)
            && sde.volatility.formulas().stream().allMatch(f -> f.result().isConstant());
    return new Differentiability(
        noPullback != null ? noPullback : noWeight,
        mayVanish(sde, FLATTENING) ? "process.sigma can reach 0" : null,
        mayVanish(sde, VANISHING),
        noPullback,
        noiseless,
        first >= 0 && noPullback == null && !operator.dates().areAbsent()
            ? PartialWeight.of(operator, noNoise)
            : null);
  }

  private static double[][] valuesAt(Graph graph, Node node, double[] times) {
    return node.isConstant()
        ? IntStream.range(0, node.rows())
            .mapToObj(row -> new double[] {node.value(row)})
            .toArray(double[][]::new)
        : new Pointwise(graph, List.of(node)).at(times);
  }

  private static @Nullable String singularity(
      Graph graph, Sigma sigma, int dimension, double[] times) {
    if (sigma instanceof ColumnSigma && sigma.factors() >= dimension && !sigma.canInvert()) {
      return "process.sigma is a matrix of formulas with more than "
          + ColumnSigma.LARGEST_INVERTED
          + " rows, which is not inverted";
    }
    boolean singular =
        !sigma.canInvert()
            || (sigma instanceof ColumnSigma columns
                && !Arrays.stream(valuesAt(graph, columns.independentShares(graph), times))
                    .flatMapToDouble(Arrays::stream)
                    .allMatch(share -> share > DEPENDENT));
    return singular ? "process.sigma or process.correlation is singular" : null;
  }

  private static boolean mayVanish(Sde sde, Set<Op> ops) {
    for (Expression formula : sde.volatility.formulas()) {
      Graph graph = new Graph();
      Node x = graph.variable(sde.dimension);
      Node sigma = formula.at(graph, graph.variable(Node.SCALAR), x);
      if (Structure.applies(graph, sigma, x, ops)
          && !new Analysis(graph, List.of(sigma), Map.of()).interval(sigma).excludesZero()) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable String jump(Sde sde, @Nullable Jumps jumps) {
    Map<Expression, Key> formulas =
        new LinkedHashMap<>(Map.of(sde.coefficient(Key.DRIFT), Key.DRIFT));
    sde.volatility.formulas().forEach(formula -> formulas.put(formula, Key.SIGMA));
    if (jumps != null) {
      formulas.put(jumps.size().expression(), Key.JUMP_SIZE);
    }
    for (Map.Entry<Expression, Key> formula : formulas.entrySet()) {
      String jump = formula.getKey().jumpIn(Sde.X);
      if (jump != null) {
        return formula.getValue().path() + " may jump in x, by " + jump;
      }
    }
    return null;
  }
}
