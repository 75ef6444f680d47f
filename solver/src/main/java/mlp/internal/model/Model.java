package mlp.internal.model;

import java.util.Arrays;
import java.util.function.Function;
import mlp.Pde;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Interval;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Timeline;
import mlp.internal.path.Dynamics;
import mlp.internal.path.PathCompiler;
import mlp.internal.path.Resolution;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/**
 * All that a scheme needs to know of a case, at one resolution of its time steps.
 *
 * @param guidance null unless this is the equation for the error of a guess
 * @param scale a power of two by which top-level samples are multiplied, to keep their powers in
 *     range
 */
public record Model(
    CaseSpec spec,
    double[] start,
    Operator operator,
    PathCompiler paths,
    Functions functions,
    GradientChoice gradient,
    @Nullable SecondPoint secondPoint,
    @Nullable Guidance guidance,
    double scale,
    Dynamics dynamics) {

  /**
   * What a guide changes besides f and g.
   *
   * @param guess û and ∇û at the point, as an estimate
   * @param sourceInF whether f holds the residual, and is not just of second order
   */
  public record Guidance(LinearTerms steering, double[] guess, boolean sourceInF) {}

  /** Throws {@link SpecException} for whatever is wrong with the equation, process or point. */
  public static Model of(CaseSpec spec, GradientChoice.Findings findings) {
    EquationSpec equation = spec.equation();
    checkSizes(equation);
    if (!(spec.t() >= 0 && spec.t() <= equation.horizon())) {
      throw Key.T.error(
          "must lie between 0 and the horizon, " + equation.horizon() + ", not " + spec.t());
    }
    Timeline timeline = new Timeline(equation.horizon(), equation.forward());
    double[] start =
        Coefficients.read(Names.constants(equation), Key.X.path(), spec.x(), equation.dimension());
    if (spec.process().type() == ProcessSpec.Type.GEOMETRIC
        && Arrays.stream(start).anyMatch(x -> x == 0)) {
      throw Key.X.error(
          "a geometric process never leaves 0; give the starting prices, such as x = 100");
    }
    Operator operator = Operator.read(spec, () -> Names.constants(equation), timeline, start);
    PathCompiler paths = new PathCompiler(operator, spec, start);
    SecondPoint second = SecondPoint.of(spec, operator);
    Pde code = equation.code();
    Function<Boolean, Functions> compiler =
        throughF ->
            code != null
                ? new CodeFunctions(code, timeline, start)
                : new FormulaFunctions(
                    equation,
                    new JobFormulas(spec, operator.sde()),
                    second != null,
                    domain(operator, start),
                    throughF);
    Functions functions = compiler.apply(false);
    GradientChoice gradient = GradientChoice.of(spec, paths, functions.traits(), findings);
    return new Model(
        spec,
        start,
        operator,
        paths,
        gradient.form() == GradientForm.THROUGH_F ? compiler.apply(true) : functions,
        gradient,
        second,
        null,
        1,
        paths.compile(Resolution.GIVEN, gradient.form().usesWeight()));
  }

  private static Interval domain(Operator operator, double[] start) {
    return operator.sde().chart.keepsSign() && Arrays.stream(start).allMatch(x -> x > 0)
        ? Interval.POSITIVE
        : Interval.ANY;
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

  /** What Java code gives at some fixed points: it changes when the code does. */
  public static double[][] probe(Pde code, int dimension) {
    double[] origin = new double[dimension];
    return new double[][] {
      CodeFunctions.probe(code, origin, true), CodeFunctions.probe(code, origin, false)
    };
  }

  /** The same with other time steps. */
  public Model at(Resolution resolution) {
    return new Model(
        spec,
        start,
        operator,
        paths,
        functions,
        gradient,
        secondPoint,
        guidance,
        scale,
        paths.compile(resolution, form().usesWeight()));
  }

  public Model scaledBy(double factor) {
    return new Model(
        spec, start, operator, paths, functions, gradient, secondPoint, guidance, factor, dynamics);
  }

  /** The equation for the error of a guess, with the same form of the gradient. */
  public Model guided(Functions ofError, Guidance by) {
    Operator steered = operator.plus(by.steering());
    PathCompiler compiler = new PathCompiler(steered, spec, start);
    return new Model(
        spec,
        start,
        steered,
        compiler,
        ofError,
        gradient,
        secondPoint,
        by,
        1,
        compiler.compile(Resolution.GIVEN, form().usesWeight()));
  }

  /** Pushes the case's own point, in every lane. */
  public int startIn(Workspace tiles) {
    int point = tiles.pushZeros(layout().pointRows());
    tiles.fill(tiles.row(point, Rows.ROOT), 1, Math.sqrt(remaining()));
    for (int i = 0; i < start.length; i++) {
      tiles.fill(tiles.row(point, Rows.X + i), 1, start[i]);
    }
    return point;
  }

  public Timeline timeline() {
    return operator.sde().timeline;
  }

  /** The time from the point to g. */
  public double remaining() {
    return timeline().convert(spec.t());
  }

  public TileLayout layout() {
    return new TileLayout(
        quantities(),
        traits().readsGradient() || form() == GradientForm.THROUGH_F,
        secondPoint != null);
  }

  public int dimension() {
    return start.length;
  }

  public int unknowns() {
    return spec.equation().unknowns().size();
  }

  public Quantities quantities() {
    return Quantities.of(spec.equation());
  }

  /** The first rows of a top-level sample, whose third and fourth moments are gathered too. */
  public int closelyWatchedRows() {
    return hasAutomaticSteps() || form() == GradientForm.THROUGH_F
        ? quantities().rows()
        : unknowns();
  }

  public int lanes() {
    return Workspace.lanesFor(dimension());
  }

  public Traits traits() {
    return functions.traits();
  }

  public GradientForm form() {
    return gradient.form();
  }

  /** Of each coordinate of x. */
  public Interval domain() {
    return domain(operator, start);
  }

  public boolean hasAutomaticSteps() {
    return paths.isAutomatic();
  }

  /** Says whether level 0 can be as large as the terminal term. */
  public boolean hasLargeLevels() {
    return traits().nonlinearity() != Traits.Nonlinearity.ABSENT
        && (guidance == null || guidance.sourceInF());
  }

  /** The random numbers of one second point. */
  public int secondPointDraws() {
    return secondPoint == null ? 0 : secondPoint.formula().rows();
  }
}
