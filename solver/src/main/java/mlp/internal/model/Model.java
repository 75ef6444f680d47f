package mlp.internal.model;

import java.util.Arrays;
import java.util.function.Function;
import mlp.Pde;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Interval;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Operator;
import mlp.internal.operator.PartialWeight;
import mlp.internal.operator.Timeline;
import mlp.internal.path.Dynamics;
import mlp.internal.path.PathCompiler;
import mlp.internal.path.Resolution;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.SpecException;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/**
 * All that a scheme needs to know of a case, at one resolution of its time steps.
 *
 * @param own the job's f and g, whatever the transforms
 * @param equation the job's, or what transforms have made of it
 * @param back from its solution to that of the job's
 * @param scale a power of two by which top-level samples are multiplied, to keep their powers in
 *     range
 * @param memo of the equation
 */
public record Model(
    CaseSpec spec,
    double[] start,
    JobFormulas own,
    Semilinear equation,
    WayBack back,
    PathCompiler paths,
    Functions functions,
    GradientChoice gradient,
    @Nullable SecondPoint secondPoint,
    double scale,
    Dynamics dynamics,
    Windows windows,
    Memo memo) {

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
        && Arrays.stream(start).allMatch(x -> x == 0)
        && spec.process().events().stream().allMatch(event -> event.get(Key.NEW_X) == null)) {
      throw Key.X.error(
          "a geometric process never leaves 0; give the starting prices, such as x = 100");
    }
    Statement statement = Statement.of(spec, timeline, start);
    Semilinear stated = statement.equation();
    Operator operator = stated.operator();
    Memo memo = statement.memo();
    PathCompiler paths = new PathCompiler(operator, spec, start);
    SecondPoint second = SecondPoint.of(spec, operator);
    Pde code = equation.code();
    Function<Boolean, Functions> compiler =
        throughF ->
            code != null
                ? new CodeFunctions(code, timeline, start)
                : compile(
                    memo,
                    equation,
                    stated.formulas(),
                    second != null,
                    domain(operator, start),
                    throughF);
    Functions functions = compiler.apply(false);
    GradientChoice gradient =
        GradientChoice.of(spec, paths, functions.traits(), operator.roughnessOfEvents(), findings);
    Functions fg = gradient.form() == GradientForm.THROUGH_F ? compiler.apply(true) : functions;
    Dynamics dynamics = paths.compile(Resolution.GIVEN, gradient.form().weighting());
    Windows windows = new Windows(spec, start, stated, fg.traits(), null);
    return new Model(
        spec,
        start,
        statement.own(),
        stated,
        WayBack.NONE,
        paths,
        fg,
        gradient,
        second,
        1,
        dynamics,
        windows,
        memo);
  }

  private static Functions compile(
      Memo memo,
      EquationSpec equation,
      Formulas formulas,
      boolean nonlocal,
      Interval domain,
      boolean throughF) {
    return memo.once(
        throughF ? "f and g, through f" : "f and g",
        Functions.class,
        () -> new FormulaFunctions(equation, formulas, nonlocal, domain, throughF));
  }

  private static Interval domain(Operator operator, double[] start) {
    return operator.sde().chart.keepsSign()
            && operator.dates().keepPositive(start.length)
            && Arrays.stream(start).allMatch(x -> x > 0)
        ? Interval.POSITIVE
        : Interval.ANY;
  }

  private static void checkSizes(EquationSpec equation) {
    int unknowns = equation.unknowns().size();
    if (equation.dimension() < 1) {
      throw new SpecException(
          "equation.dimension", "must be at least 1, not " + equation.dimension());
    }
    if (!(equation.horizon() >= 0 && Double.isFinite(equation.horizon()))) {
      throw new SpecException(
          "equation.horizon", "must be a finite number, at least 0, not " + equation.horizon());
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
    return with(scale, paths.compile(resolution, form().weighting()));
  }

  public Model scaledBy(double factor) {
    return with(factor, dynamics);
  }

  private Model with(double factor, Dynamics compiled) {
    return new Model(
        spec,
        start,
        own,
        equation,
        back,
        paths,
        functions,
        gradient,
        secondPoint,
        factor,
        compiled,
        windows,
        memo);
  }

  /**
   * Compiles what a transform has made of the equation. The gradient keeps its form, but for the
   * weight while the equation is {@link Property#ROUGH}.
   */
  public Model rewritten(Semilinear made, WayBack way) {
    GradientChoice choice =
        gradient.forRough(
            made.properties().contains(Property.ROUGH)
                && spec.method().gradient() == MethodSpec.Gradient.AUTO);
    boolean throughF = form() == GradientForm.THROUGH_F;
    Memo next = memo.after(made);
    Functions fg =
        made.formulas().equals(equation.formulas())
            ? functions
            : compile(
                next, spec.equation(), made.formulas(), secondPoint != null, domain(), throughF);
    PathCompiler compiler = new PathCompiler(made.operator(), spec, start);
    Dynamics compiled = compiler.compile(Resolution.GIVEN, form().weighting());
    Windows left = new Windows(spec, start, made, fg.traits(), windows);
    return new Model(
        spec,
        start,
        own,
        made,
        way.then(back),
        compiler,
        fg,
        choice,
        secondPoint,
        1,
        compiled,
        left,
        next);
  }

  public Operator operator() {
    return equation.operator();
  }

  public boolean has(Property property) {
    return equation.properties().contains(property);
  }

  /** What the way back adds to a row, in the scale of the samples. */
  public double offset(int row) {
    return scale * back.offset(row);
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
    return operator().sde().timeline;
  }

  /** The time from the point to g. */
  public double remaining() {
    return timeline().convert(spec.t());
  }

  /** Null if u has to be sampled. */
  public @Nullable KnownPoint known() {
    return KnownPoint.of(this);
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
    return hasAutomaticSteps() || form() == GradientForm.THROUGH_F || has(Property.WEIGHTED)
        ? quantities().rows()
        : unknowns();
  }

  /** Says whether only a part of the blocks take the gradient: nobody asked for it. */
  public boolean thinsGradient() {
    return !spec.method().isClassic()
        && spec.method().gradientTolerance() == null
        && !traits().readsGradient()
        && (hasAutomaticSteps() || dynamics.hasFactor());
  }

  /** Says whether E Γ = 1 from every point. Only then has the gradient weight the mean 0. */
  public boolean keepsMass() {
    return !dynamics.hasFactor()
        || (has(Property.WEIGHTED)
            && operator().absorbingWalls() == null
            && operator().terms().isEmpty()
            && !operator().dates().weighPaths(false));
  }

  /** Null unless the gradient lacks some components for want of noise in them. */
  public @Nullable PartialWeight partialWeight() {
    return form() == GradientForm.WEIGHT ? paths.differentiability().partial() : null;
  }

  public int lanes() {
    return paths.lanes();
  }

  public Traits traits() {
    return functions.traits();
  }

  public GradientForm form() {
    return gradient.form();
  }

  /** Of each coordinate of x. */
  public Interval domain() {
    return domain(operator(), start);
  }

  public boolean hasAutomaticSteps() {
    return paths.isAutomatic();
  }

  /** Says whether level 0 can be as large as the terminal term. */
  public boolean hasLargeLevels() {
    return traits().nonlinearity() != Traits.Nonlinearity.ABSENT && !has(Property.SECOND_ORDER_F);
  }

  /** Says whether the terminal term is a Newton step, so that level 0 may bound the rest. */
  public boolean isNewtonStep() {
    return has(Property.SECOND_ORDER_F)
        && unknowns() == 1
        && traits().nonlinearity() == Traits.Nonlinearity.GENERAL;
  }

  /** The random numbers of one second point. */
  public int secondPointDraws() {
    return secondPoint == null ? 0 : secondPoint.formula().rows();
  }
}
