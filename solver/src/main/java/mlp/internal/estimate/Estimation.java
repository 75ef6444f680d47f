package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import mlp.internal.block.Outcome;
import mlp.internal.block.Worker;
import mlp.internal.model.KnownPoint;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.transform.Candidate;

/** A whole case: its repeats, a group at a time, and then the error of its time steps. */
public final class Estimation {
  /** The rows of all the estimates in a group, which bounds the driver's memory. */
  private static final int GROUP_ROWS = 1 << 17;

  private static final int LARGEST_GROUP = 1024;

  private final Problem problem;
  private final Model model;
  private final MethodSpec method;
  private final Average average;
  private final List<Series> firstTerms = new ArrayList<>();

  private Estimation(Problem problem) {
    this.problem = problem;
    this.model = problem.model();
    this.method = problem.spec().method();
    this.average = new Average(problem);
  }

  /** The worker is asked for only at a point on the horizon. */
  public static Progression<Average> start(Problem problem, Supplier<Worker> worker) {
    Estimation estimation = new Estimation(problem);
    Model model = problem.model();
    KnownPoint known = model.known();
    if (known != null) {
      boolean differentiable = model.form().differentiatesG() || model.traits().roughness() == null;
      estimation.average.addExact(
          known == KnownPoint.HORIZON
              ? worker.get().onHorizon(differentiable)
              : new Outcome(0, known.valueOfWalls(model), null));
      return new Progression.Done<>(estimation.average);
    }
    return estimation.repeatFrom(0);
  }

  /** For a point that is not known. */
  public static Progression<Average> start(Problem problem) {
    return new Estimation(problem).repeatFrom(0);
  }

  /** How many repeats run side by side. */
  static int groupSize(Model model) {
    return Math.max(1, Math.min(LARGEST_GROUP, GROUP_ROWS / model.quantities().rows()));
  }

  private Progression<Average> repeatFrom(int first) {
    int end = Math.min(method.repeats(), first + groupSize(model));
    return group(first, end)
        .then(
            realisations -> {
              if (first == 0) {
                realisations.get(0).terms().forEach(term -> firstTerms.add(term.base()));
              }
              if (realisations.stream().anyMatch(this::lostItsWeight)) {
                return new Estimation(problem.withoutWeight()).repeatFrom(0);
              }
              realisations.forEach(average::add);
              if (!average.mayGoOn()) {
                return new Progression.Done<>(average);
              }
              return end < method.repeats() ? repeatFrom(end) : measureSteps();
            });
  }

  /** A σ that has met 0 need not cost the value, unless f reads the gradient. */
  private boolean lostItsWeight(Realisation realisation) {
    NumericalFailure failure = realisation.ending().failure();
    return failure != null
        && failure.isOfWeight()
        && model.form().usesWeight()
        && model.paths().hasGivenSteps()
        && model.paths().differentiability().weightRisk() != null
        && !model.traits().readsGradient()
        && method.gradientTolerance() == null;
  }

  private Progression<List<Realisation>> group(int first, int end) {
    if (method.scheme() == MethodSpec.Scheme.CLASSIC) {
      return new ClassicRun(problem).run(first, end);
    }
    Problem baseline = Transforms.baseline(problem);
    List<Candidate> candidates = Transforms.candidates(problem, baseline);
    return Progression.all(
        IntStream.range(first, end)
            .mapToObj(repeat -> new Race(problem, baseline, candidates, repeat, false).start())
            .toList());
  }

  private Progression<Average> measureSteps() {
    if (!model.paths().hasGivenSteps()) {
      return new Progression.Done<>(average);
    }
    return StepBias.measure(problem, firstTerms, method.maxDraws() - average.draws())
        .then(
            bias -> {
              average.add(bias);
              return new Progression.Done<>(average);
            });
  }
}
