package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Fits a guess from g backwards, span by span: by collocation at the stages in time, and by
 * Gauss-Newton on the residual R at the design's points. A fit over all times at once can settle on
 * a wrong steady state; a march cannot.
 */
final class March {
  /** Tuned: the weight of the roughness, beside the mean squared change that R makes in a span. */
  private static final double SMOOTHING = 2e-8;

  private static final int MOST_ITERATIONS = 12;

  /** Tuned: a span is done when a step would lower its squares by less than this part. */
  private static final double SETTLED = 0.02;

  private final Design design;
  private final Basis basis;
  private final int unknowns;
  private final int size;
  private final double strength;
  private final double[][] roughness;
  private final double smoothing;
  private final Pointwise geometry;
  private final Pointwise terminal;

  /** From each u and its slopes by the coordinates, gives each f and its slopes by those. */
  private final Pointwise nonlinearity;

  private final int inputs;

  /** The strength multiplies f. */
  March(Design design, Coordinates coordinates, double strength) {
    Model model = design.model;
    this.design = design;
    this.basis = coordinates.basis();
    this.unknowns = model.unknowns();
    this.size = unknowns * basis.size();
    this.strength = strength;
    this.roughness = basis.roughness();
    this.smoothing = SMOOTHING * Arrays.stream(design.weights).sum();
    this.inputs = unknowns * (1 + basis.coordinates);
    Graph graph = new Graph();
    Node t = design.time(graph);
    Node x = design.place(graph);

    List<Node> y = coordinates.at(graph, t, x);
    this.geometry =
        design.program(graph, BasisValues.geometry(model.operator().sde().ito(graph, t, x), y));
    this.terminal = design.program(graph, model.equation().formulas().g(graph, x));
    List<Node> given =
        IntStream.range(0, inputs)
            .mapToObj(i -> graph.argument(0, 1 + x.length() + i, Node.SCALAR))
            .toList();
    List<Node> u = IntStream.range(0, unknowns).mapToObj(k -> given.get(input(k, -1))).toList();
    List<Node> du = new ArrayList<>();
    for (int k = 0; k < unknowns; k++) {
      Node sum = graph.constant(0);
      for (int a = 0; a < y.size(); a++) {
        sum =
            graph.add(sum, graph.times(given.get(input(k, a)), Derivatives.of(graph, y.get(a), x)));
      }
      du.add(graph.spread(sum, x.length()));
    }
    List<Node> outputs = new ArrayList<>();
    for (Node f : model.equation().lowerOrder(graph, Formulas.Inputs.local(t, x, u, du))) {
      outputs.add(f);
      given.forEach(input -> outputs.add(Derivatives.of(graph, f, input)));
    }
    this.nonlinearity = design.program(graph, outputs);
  }

  /** The coordinate −1 stands for the value itself. */
  private int input(int unknown, int coordinate) {
    return unknown * (1 + basis.coordinates) + 1 + coordinate;
  }

  /** The coefficients at each time, or null if the march broke down. */
  @Nullable List<double[]> run(double[] knots, Runnable checkCancelled) {
    double[] last = matchG();
    if (last == null) {
      return null;
    }
    List<double[]> coefficients = new ArrayList<>(List.of(last));
    for (int span = 0; span + 1 < knots.length; span++) {
      checkCancelled.run();
      BasisValues[] stages = {
        basisAt(1 + RadauGrid.STAGES * span), basisAt(2 + RadauGrid.STAGES * span)
      };
      double[] found =
          solve(stages, coefficients.get(coefficients.size() - 1), knots[span + 1] - knots[span]);
      if (found == null) {
        return null;
      }
      coefficients.add(Arrays.copyOfRange(found, 0, size));
      coefficients.add(Arrays.copyOfRange(found, size, 2 * size));
    }
    return coefficients;
  }

  private BasisValues basisAt(int index) {
    double[][] points = design.points(index, inputs);
    return new BasisValues(basis, points, geometry.at(points));
  }

  private double @Nullable [] matchG() {
    BasisValues at = basisAt(0);
    double[][] g = terminal.at(at.points);
    LeastSquares problem = new LeastSquares(size);
    for (int k = 0; k < unknowns; k++) {
      int offset = k * basis.size();
      for (int path = 0; path < design.paths; path++) {
        problem.add(
            Arrays.stream(at.indices[path]).map(i -> offset + i).toArray(),
            at.values[path],
            -g[k][path],
            design.weights[path]);
      }
      problem.penalise(roughness, smoothing, new double[size], offset, offset);
    }
    return problem.solve();
  }

  /** Both stages' coefficients, one after the other. A step that raises the squares is halved. */
  private double @Nullable [] solve(BasisValues[] stages, double[] start, double length) {
    double[] best = DoubleStream.concat(Arrays.stream(start), Arrays.stream(start)).toArray();
    LeastSquares problem = linearise(stages, start, best, length);
    double[] step = problem.solve();
    for (int iteration = 0; step != null && iteration < MOST_ITERATIONS; iteration++) {
      double[] trial = best.clone();
      for (int i = 0; i < trial.length; i++) {
        trial[i] += step[i];
      }
      if (problem.gain(step) <= SETTLED * problem.squares()) {
        return trial;
      }
      LeastSquares there = linearise(stages, start, trial, length);
      if (there.squares() < problem.squares()) {
        best = trial;
        problem = there;
        step = problem.solve();
      } else {
        step = Arrays.stream(step).map(entry -> entry / 2).toArray();
      }
    }
    return step == null ? null : best;
  }

  private LeastSquares linearise(
      BasisValues[] stages, double[] start, double[] both, double length) {
    LeastSquares problem = new LeastSquares(both.length);
    int live = basis.live();
    int[] indices = new int[(unknowns + 1) * live];
    double[] slopes = new double[indices.length];
    for (int stage = 0; stage < RadauGrid.STAGES; stage++) {
      BasisValues at = stages[stage];
      double[][] f = evaluateF(at, both, stage * size);
      for (int k = 0; k < unknowns; k++) {
        int own = stage * size + k * basis.size();
        int other = (1 - stage) * size + k * basis.size();
        int outputs = k * (1 + inputs);
        for (int path = 0; path < design.paths; path++) {
          // length·R, where R = −∂φ/∂(T − t) + Lφ + f.
          double residual =
              length * (at.combine(at.generated, path, both, own) + strength * f[outputs][path])
                  - RadauGrid.slope(0, stage) * at.combine(at.values, path, start, k * basis.size())
                  - RadauGrid.slope(1 + stage, stage) * at.combine(at.values, path, both, own)
                  - RadauGrid.slope(2 - stage, stage) * at.combine(at.values, path, both, other);
          for (int n = 0; n < live; n++) {
            double value = at.values[path][n];
            for (int j = 0; j < unknowns; j++) {
              int a = at.firstAxes[n];
              int b = at.secondAxes[n];
              double ofF =
                  f[outputs + 1 + input(j, -1)][path] * value
                      + (a < 0 ? 0 : f[outputs + 1 + input(j, a)][path] * at.firstSlopes[path][n])
                      + (b < 0 ? 0 : f[outputs + 1 + input(j, b)][path] * at.secondSlopes[path][n]);
              indices[j * live + n] = stage * size + j * basis.size() + at.indices[path][n];
              slopes[j * live + n] = length * strength * ofF;
            }
            slopes[k * live + n] +=
                length * at.generated[path][n] - RadauGrid.slope(1 + stage, stage) * value;
            indices[unknowns * live + n] = other + at.indices[path][n];
            slopes[unknowns * live + n] = -RadauGrid.slope(2 - stage, stage) * value;
          }
          problem.add(indices, slopes, residual, RadauGrid.WEIGHTS[stage] * design.weights[path]);
        }
        problem.penalise(roughness, smoothing, both, own, own);
      }
    }
    return problem;
  }

  private double[][] evaluateF(BasisValues at, double[] coefficients, int offset) {
    int first = at.points.length - inputs;
    for (int k = 0; k < unknowns; k++) {
      for (int a = -1; a < basis.coordinates; a++) {
        Arrays.fill(at.points[first + input(k, a)], 0);
      }
      for (int path = 0; path < design.paths; path++) {
        for (int n = 0; n < at.firstAxes.length; n++) {
          double c = coefficients[offset + k * basis.size() + at.indices[path][n]];
          // A missing axis has the slope 0, which adds nothing to the value's row.
          at.points[first + input(k, -1)][path] += c * at.values[path][n];
          at.points[first + input(k, at.firstAxes[n])][path] += c * at.firstSlopes[path][n];
          at.points[first + input(k, at.secondAxes[n])][path] += c * at.secondSlopes[path][n];
        }
      }
    }
    return nonlinearity.at(at.points);
  }
}
