package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.answer.Forecast;
import mlp.internal.estimate.Average;
import mlp.internal.estimate.Progression;
import mlp.internal.estimate.ReferenceErrors;
import mlp.internal.estimate.Transforms;
import mlp.internal.model.GradientForm;
import mlp.internal.model.KnownPoint;
import mlp.internal.model.Model;
import mlp.internal.model.Traits;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Differentiability;
import mlp.internal.series.Problem;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ReferenceSpec;
import org.jspecify.annotations.Nullable;

/**
 * Solves a case by a fitted rule and two bounds. Read {@link PathBounds}, then {@link Refinement}.
 */
public final class Bracketing {
  /** Changes with anything that changes a fit, a sample or a decision. */
  public static final int VERSION = 1;

  private static final String METHOD = "bracket";

  private final Problem problem;
  private final Compiled compiled;
  private final RareMass rare;
  private final Model model;
  private final MethodSpec method;
  private @Nullable SolvedBracket solved;

  public Bracketing(Problem stated) {
    this.problem = Transforms.withLinearPart(stated);
    this.compiled = new Compiled(problem);
    this.rare = new RareMass(problem);
    this.model = problem.model();
    this.method = model.spec().method();
  }

  /**
   * It takes every case with early exercise. It also takes events under a nonlinear f where Picard
   * iteration has no guide to help it: in one or two dimensions, and where the gradient that f
   * reads has a pole at each date.
   */
  public static boolean takes(Model model) {
    Dates dates = model.operator().dates();
    if (model.known() != null || !dates.interruptPaths()) {
      return false;
    }
    boolean nonlinear =
        model.traits().nonlinearity() == Traits.Nonlinearity.GENERAL
            && model.secondPoint() == null
            && !model.paths().hasGivenSteps();
    boolean poles = model.traits().readsGradient() && model.operator().roughnessOfEvents() != null;
    return dates.allowEarlyExercise() || (nonlinear && (model.dimension() <= 2 || poles));
  }

  /** Throws {@link mlp.internal.spec.SpecException} for what it cannot do. */
  public static void check(Model model) {
    Dates dates = model.operator().dates();
    Differentiability paths = model.paths().differentiability();
    long nodes = Schedule.fixedTimes(model, false).length;
    Limits.check(
        Key.DIMENSION.path(), "dates × dimension", nodes * model.dimension(), Limits.PATH_NUMBERS);
    if (model.spec().method().gradientTolerance() != null
        && paths.noWeight() != null
        && paths.partial() == null) {
      throw Key.GRADIENT_TOLERANCE.error("there is no gradient: " + withoutWeight(model));
    } else if (dates.exercise() != null && dates.exercise().isAllowedAt(model.spec().t())) {
      KnownPoint.estimate(model, dates.exercise().payoffs(), Key.PAYOFF, false);
    }
  }

  private static String withoutWeight(Model model) {
    return model.paths().differentiability().noWeight() + ", and a bracket takes it by the weight";
  }

  /** Null unless {@link #solve} has ended ok. */
  public @Nullable SolvedBracket solved() {
    return solved;
  }

  /** The answers, once it is known how the case was run. */
  public Progression<Function<Average.Stamp, List<Answer>>> solve() {
    return repeatFrom(new ArrayList<>())
        .then(
            results ->
                new Progression.Done<>(
                    stamp ->
                        IntStream.range(0, model.unknowns())
                            .mapToObj(k -> answer(results, k, stamp))
                            .toList()));
  }

  /** One after another, since each holds its rules. The fits are made once. */
  private Progression<List<Refinement.Result>> repeatFrom(List<Refinement.Result> done) {
    return new Refinement(compiled, rare, done.size(), new Requests(method, false))
        .start()
        .then(
            result -> {
              done.add(result);
              Standing standing = result.status() == Status.OK ? result.standing() : null;
              solved =
                  standing == null
                      ? null
                      : new SolvedBracket(
                          problem, compiled, rare, standing, result.requests().work);
              return done.size() < method.repeats() && result.status() == Status.OK
                  ? repeatFrom(done)
                  : new Progression.Done<>(done);
            });
  }

  /** Its seconds are counted ones, beyond those of making it. */
  public Progression<Forecast> forecast() {
    Requests requests = new Requests(method, true);
    return new Refinement(compiled, rare, 0, requests)
        .start()
        .then(
            result -> {
              boolean met = result.status() == Status.OK;
              double draws = method.repeats() * (requests.draws + (met ? 0 : requests.laterDraws));
              Standing standing = result.standing();
              PathTask.Plan plan = standing == null ? null : standing.finest().plan;
              List<Answer.Level> levels =
                  plan == null || Double.isNaN(draws)
                      ? List.of()
                      : List.of(
                          new Answer.Level(
                              "terminal",
                              (long) (draws / plan.drawsOfPath()),
                              Double.NaN,
                              Double.NaN,
                              (long) draws));
              return new Progression.Done<>(
                  new Forecast(
                      draws,
                      requests.blocks,
                      requests.largestBlock,
                      (method.repeats() * (requests.work + (met ? 0 : requests.laterWork))
                              - requests.work)
                          / 1e9,
                      plan == null ? 0 : plan.bytes(),
                      1,
                      gradientForm(),
                      levels,
                      result.status() == Status.FAILED
                          ? List.of(String.valueOf(result.message()))
                          : warnings(),
                      List.of(),
                      methods()));
            });
  }

  private String gradientForm() {
    return (compiled.parts().law().slopes == null ? GradientForm.NONE : GradientForm.WEIGHT)
        .label();
  }

  private List<String> methods() {
    return Stream.concat(
            problem.transforms().stream().flatMap(each -> each.methods().stream()),
            Stream.of(METHOD))
        .toList();
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>(model.operator().warnings());
    StepLaw law = compiled.parts().law();
    if (law.slopes == null) {
      warnings.add("there is no gradient: " + withoutWeight(model));
    } else if (law.partial != null) {
      warnings.add(law.partial.remark());
    }
    return warnings;
  }

  private Answer answer(List<Refinement.Result> results, int k, Average.Stamp stamp) {
    Refinement.Result last = results.get(results.size() - 1);
    List<Standing> standings =
        last.status() == Status.FAILED
            ? List.of()
            : results.stream().map(Refinement.Result::standing).filter(Objects::nonNull).toList();
    Estimate estimate = new Estimate(model.quantities(), standings);
    long draws =
        (long)
            results.stream().mapToDouble(result -> result.requests().draws).reduce(0, Double::sum);
    long paths = standings.stream().mapToLong(each -> each.finest().count()).sum();
    double error = estimate.error(k);
    List<String> warnings = new ArrayList<>(warnings());
    warnings.addAll(stamp.warnings());
    return new Answer(
        model.spec().equation().unknowns().get(k),
        last.status(),
        last.message(),
        estimate.value(k),
        error,
        estimate.bias(k),
        estimate.bound(k),
        compiled.parts().stepped() ? estimate.stepBias(k) : Double.NaN,
        estimate.gradient(k, estimate::value),
        estimate.gradient(k, estimate::error),
        estimate.gradient(k, estimate::bound),
        gradientForm(),
        1,
        draws,
        stamp.seconds(),
        stamp.kernel(),
        stamp.kernelReason(),
        standings.isEmpty()
            ? List.of()
            : List.of(
                new Answer.Level(
                    "terminal", paths, estimate.value(k), error * error * (double) paths, draws)),
        new Answer.Caveats(warnings, false),
        accuracy(standings, k),
        List.of(),
        methods(),
        model.operator().dates().exercise() == null
            ? null
            : estimate.bracket(k, compiled.parts().features()),
        List.of());
  }

  private Answer.@Nullable Accuracy accuracy(List<Standing> standings, int k) {
    ReferenceSpec reference = model.spec().reference();
    if (reference == null) {
      return null;
    }
    ReferenceErrors errors = new ReferenceErrors(model.spec(), model, reference);
    standings.forEach(each -> errors.add(new Estimate(model.quantities(), List.of(each))::value));
    return errors.accuracy(k, !standings.isEmpty());
  }
}
