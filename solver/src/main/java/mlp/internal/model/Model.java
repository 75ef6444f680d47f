package mlp.internal.model;

import java.util.Arrays;
import mlp.Pde;
import mlp.internal.formula.Interval;
import mlp.internal.kernel.Workspace;
import mlp.internal.process.Coefficients;
import mlp.internal.process.Dynamics;
import mlp.internal.process.Pairing;
import mlp.internal.process.Processes;
import mlp.internal.process.Timeline;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;

/**
 * All that a scheme needs to know of a case.
 *
 * @param remaining the time from the point to g
 * @param pathwise whether a terminal sample differentiates g, rather than weighting it
 */
public record Model(
    int unknowns,
    Timeline timeline,
    double remaining,
    double[] start,
    Dynamics dynamics,
    Functions functions,
    boolean pathwise) {

  /** Throws {@link SpecException} for whatever is wrong with the equation, process or point. */
  public static Model of(CaseSpec spec, Pairing pairing) {
    EquationSpec equation = spec.equation();
    checkSizes(equation);
    if (!(spec.t() >= 0 && spec.t() <= equation.horizon())) {
      throw new SpecException(
          "at.t",
          "must lie between 0 and the horizon, " + equation.horizon() + ", not " + spec.t());
    }
    int d = equation.dimension();
    Timeline timeline = new Timeline(equation.horizon(), equation.forward());
    double remaining = timeline.convert(spec.t());
    double[] start = Coefficients.read(Names.constants(equation), "at.x", spec.x(), d);
    boolean geometric = spec.process().type() == ProcessSpec.Type.GEOMETRIC;
    if (geometric && Arrays.stream(start).anyMatch(x -> x == 0)) {
      throw new SpecException(
          "at.x", "a geometric process never leaves 0; give the starting prices, such as x = 100");
    }
    Dynamics dynamics =
        new Processes(spec.process(), Names.constants(equation), d)
            .compile(timeline, remaining, pairing);
    boolean positive = geometric && Arrays.stream(start).allMatch(x -> x > 0);
    Pde code = equation.code();
    Functions functions =
        code != null
            ? new CodeFunctions(code, timeline, start)
            : new FormulaFunctions(equation, dynamics, positive ? Interval.POSITIVE : Interval.ANY);
    boolean pathwise = isPathwise(spec.method(), functions.traits());
    if (pathwise && code != null && !(code instanceof Pde.Differentiable)) {
      throw new SpecException(
          "method.gradient", "\"pathwise\" needs code that implements Pde.Differentiable");
    }
    return new Model(
        equation.unknowns().size(), timeline, remaining, start, dynamics, functions, pathwise);
  }

  private static void checkSizes(EquationSpec equation) {
    int unknowns = equation.unknowns().size();
    if (equation.dimension() < 1) {
      throw new SpecException(
          "equation.dimension", "must be at least 1, not " + equation.dimension());
    }
    if (!(equation.horizon() > 0 && Double.isFinite(equation.horizon()))) {
      throw new SpecException(
          "equation.horizon", "must be a positive number, not " + equation.horizon());
    }
    if (unknowns < 1 || (unknowns > 1 && equation.code() != null)) {
      throw new SpecException(
          "equation.unknowns", "needs at least one name, and exactly one for Java code");
    }
    Limits.check("equation.dimension", "the dimension", equation.dimension(), Limits.DIMENSION);
    Limits.check("equation.unknowns", "the number of unknowns", unknowns, Limits.UNKNOWNS);
    long numbers = (long) unknowns * equation.dimension();
    Limits.check("equation.unknowns", "unknowns × dimension", numbers, Limits.DIMENSION);
  }

  private static boolean isPathwise(MethodSpec method, Traits traits) {
    return method.gradient() == MethodSpec.Gradient.AUTO
        ? method.scheme() == MethodSpec.Scheme.COUPLED && traits.roughness() == null
        : method.gradient() == MethodSpec.Gradient.PATHWISE;
  }

  /** What Java code gives at some fixed points: it changes when the code does. */
  public static double[][] probe(Pde code, int dimension) {
    double[] origin = new double[dimension];
    return new double[][] {
      CodeFunctions.probe(code, origin, true), CodeFunctions.probe(code, origin, false)
    };
  }

  public Model inWeightForm() {
    return new Model(unknowns, timeline, remaining, start, dynamics, functions, false);
  }

  /** Pushes the case's own point, in every lane. */
  public int startIn(Workspace tiles) {
    int point = tiles.pushZeros(pointRows());
    tiles.fill(point, 1, Math.sqrt(remaining));
    for (int i = 0; i < start.length; i++) {
      tiles.fill(tiles.row(point, 1 + i), 1, start[i]);
    }
    return point;
  }

  public int dimension() {
    return start.length;
  }

  public int lanes() {
    return Workspace.lanesFor(dimension());
  }

  public Traits traits() {
    return functions.traits();
  }

  /** A point holds √(T − t), x, and for each unknown an anchor that is subtracted under Z. */
  public int pointRows() {
    return 1 + dimension() + unknowns;
  }

  public int estimateRows(boolean withGradient) {
    return withGradient ? unknowns * (1 + dimension()) : unknowns;
  }

  /** The row of an estimate at which an unknown's gradient starts. */
  public int gradientRow(int unknown) {
    return unknowns + unknown * dimension();
  }
}
