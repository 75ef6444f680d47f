package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.block.Moments;
import mlp.internal.block.Outcome;
import mlp.internal.model.GradientForm;
import mlp.internal.model.KnownPoint;
import mlp.internal.model.Model;
import mlp.internal.operator.PartialWeight;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/** The mean of a case's realisations, which becomes its answers. */
public final class Average {
  /** How a case was run, which only its runner knows. */
  public record Stamp(
      double seconds, String kernel, @Nullable String kernelReason, List<String> warnings) {}

  private final Problem problem;
  private final CaseSpec spec;
  private final Model model;
  private final boolean classic;
  private final @Nullable ReferenceErrors errors;
  private final double[] estimate;
  private final double[] squaredErrors;
  private final double[] bias;

  /** The rows whose bound some realisation does not trust. */
  private final BitSet withheld = new BitSet();

  private final List<Moments> levels = new ArrayList<>();
  private final List<Long> levelDraws = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> methods = new LinkedHashSet<>();
  private final double[] automaticStepBias;
  private @Nullable Realisation transformed;
  private @Nullable Realisation first;
  private Ending ending = Ending.OK;
  private @Nullable StepBias stepBias;

  /** Of the sums: the first realisation's, since a transform may change the size of the samples. */
  private double scale;

  private boolean cutShort;
  private int count;
  private int samples = 1;
  private long draws;

  Average(Problem problem) {
    this.problem = problem;
    this.spec = problem.spec();
    this.model = problem.model();
    this.scale = model.scale();
    this.classic = spec.method().scheme() == MethodSpec.Scheme.CLASSIC;
    this.errors =
        spec.reference() == null ? null : new ReferenceErrors(spec, model, spec.reference());
    this.estimate = new double[model.quantities().rows()];
    this.squaredErrors = new double[estimate.length];
    this.bias = new double[estimate.length];
    this.automaticStepBias = new double[model.unknowns()];
  }

  void add(Realisation realisation) {
    cutShort |= Double.isNaN(realisation.estimate(0));
    if (cutShort && count > 0 && realisation.ending().hasEstimate()) {
      // The time ran out before this repeat had samples of each term; the others still count.
      ending = ending.status() == Status.OK ? realisation.ending() : ending;
      draws += realisation.draws();
      return;
    }
    scale = count == 0 ? realisation.scale() : scale;
    first = count == 0 && spec.method().asksForSensitivities() ? realisation : first;
    double factor = scale / realisation.scale();
    include(row -> factor * realisation.estimate(row));
    for (int row = 0; row < estimate.length; row++) {
      squaredErrors[row] += factor * factor * realisation.squaredError(row);
      bias[row] += factor * realisation.bias(row);
      withheld.set(row, withheld.get(row) || realisation.trust().withholds(row));
    }
    Arrays.setAll(
        automaticStepBias,
        k ->
            automaticStepBias[k]
                + factor * Math.abs(realisation.slope()) * realisation.stepBias()[k]);
    if (transformed == null && !realisation.reports(0).isEmpty()) {
      transformed = realisation;
    }
    for (int index = 0; index < realisation.terms().size(); index++) {
      if (index == levels.size()) {
        levels.add(Moments.none(estimate.length, model.unknowns()));
        levelDraws.add(0L);
      }
      levels.set(index, levels.get(index).plus(level(realisation, index, factor)));
      levelDraws.set(index, levelDraws.get(index) + realisation.terms().get(index).draws());
    }
    if (realisation.ending().status().compareTo(ending.status()) > 0) {
      ending = realisation.ending();
    }
    samples = Math.max(samples, realisation.m());
    draws += realisation.draws();
    warnings.addAll(realisation.warnings());
    methods.addAll(realisation.methods());
  }

  /** A term's own moments, with the means of its step corrections and the offset added. */
  private Moments level(Realisation realisation, int index, double factor) {
    Series base = realisation.terms().get(index).base();
    Moments own = base.moments();
    double[] means = new double[estimate.length];
    double[] squares = new double[estimate.length];
    Arrays.setAll(means, row -> factor * realisation.share(index, row));
    double slope = factor * realisation.slope();
    // Quasi-random points get the sums of as many independent samples with their error.
    double pairs = own.count() * (own.count() - 1.0);
    Arrays.setAll(
        squares,
        row ->
            slope * slope * (base.isQuasi() ? pairs * base.squaredError(row) : own.squares()[row]));
    return new Moments(
        own.count(),
        means,
        squares,
        Arrays.copyOf(own.cubes(), model.unknowns()),
        Arrays.copyOf(own.fourthPowers(), model.unknowns()));
  }

  /** At a {@link KnownPoint}. */
  void addExact(Outcome g) {
    include(row -> row < g.numbers().length ? g.numbers()[row] : Double.NaN);
    if (g.failure() != null) {
      ending = Ending.failed(g.failure());
    }
  }

  private void include(IntToDoubleFunction rows) {
    count++;
    Arrays.setAll(
        estimate, row -> estimate[row] + (rows.applyAsDouble(row) - estimate[row]) / count);
    if (errors != null) {
      errors.add(
          row ->
              !model.quantities().isValue(row) && !hasGradient()
                  ? Double.NaN
                  : rows.applyAsDouble(row) / scale);
    }
  }

  void add(StepBias measured) {
    stepBias = measured;
    draws += measured.draws();
  }

  private boolean hasEstimate() {
    return ending.hasEstimate() && !Double.isNaN(estimate[0]);
  }

  /** Says whether more work could still add to it. */
  boolean mayGoOn() {
    return hasEstimate() && !cutShort;
  }

  public long draws() {
    return draws;
  }

  /** For a case with sensitivities; null unless it has sampled its way to its goal. */
  public @Nullable Host host() {
    return first == null || ending.status() != Status.OK ? null : new Host(first);
  }

  private boolean hasGradient() {
    return model.form() != GradientForm.NONE || model.known() != null;
  }

  public List<Answer> answers(Stamp stamp) {
    if (classic && hasEstimate() && !levels.isEmpty()) {
      double[] pooled = ClassicRun.bias(problem, levels, warnings::add);
      Arrays.setAll(bias, row -> count * pooled[row]);
    }
    return IntStream.range(0, model.unknowns()).mapToObj(k -> answer(k, stamp)).toList();
  }

  private Answer answer(int k, Stamp stamp) {
    List<String> notes = new ArrayList<>(model.operator().warnings());
    notes.addAll(warnings);
    if (hasEstimate()) {
      notes.addAll(caveats(k));
    }
    notes.addAll(stamp.warnings());
    return new Answer(
        spec.equation().unknowns().get(k),
        ending.status(),
        ending.message(),
        known(estimate[k]),
        known(error(k)),
        known(bias(k)),
        known(bound(k)),
        stepBias != null
            ? stepBias.values()[k]
            : levels.isEmpty() ? Double.NaN : known(automaticStepBias[k] / count),
        gradient(k, row -> estimate[row]),
        gradient(k, this::error),
        gradient(k, this::bound),
        (transformed == null ? model : transformed.problem().model()).form().label(),
        samples,
        draws,
        stamp.seconds(),
        stamp.kernel(),
        stamp.kernelReason(),
        IntStream.range(0, levels.size()).mapToObj(index -> level(index, k)).toList(),
        new Answer.Caveats(notes, stepBias != null && hasEstimate()),
        errors == null ? null : errors.accuracy(k, hasEstimate()),
        transformed == null ? List.of() : transformed.reports(k),
        List.copyOf(methods),
        model.operator().dates().exercise() == null
            ? null
            : new Answer.Bracket(
                known(estimate[k] - bound(k)), known(estimate[k] + bound(k)), null),
        List.of());
  }

  static String levelName(int index) {
    return index == 0 ? "terminal" : Integer.toString(index - 1);
  }

  private Answer.Level level(int index, int k) {
    Moments level = levels.get(index);
    double mean = level.count() == 0 ? Double.NaN : level.mean()[k];
    return new Answer.Level(
        levelName(index),
        level.count(),
        mean / scale,
        level.variance(k) / scale / scale,
        levelDraws.get(index));
  }

  /** Classic repeats pool their samples, which have one law. So even m = 1 has an error. */
  private double samplingError(int row) {
    if (!classic) {
      return Math.sqrt(squaredErrors[row]) / count;
    }
    double sum = 0;
    for (Moments level : levels) {
      sum += level.squaredError(row);
    }
    return Math.sqrt(sum);
  }

  /** NaN if the run has failed before any sample varied, which says nothing about the error. */
  private double error(int row) {
    return ending.status() != Status.OK && bias[row] > 0 && squaredErrors[row] == 0
        ? Double.NaN
        : samplingError(row);
  }

  private double bound(int row) {
    return Goal.QUANTILE * samplingError(row) + bias(row);
  }

  private double bias(int row) {
    return withheld.get(row) ? Double.NaN : bias[row] / count;
  }

  private double known(double figure) {
    return hasEstimate() && Double.isFinite(figure) ? figure / scale : Double.NaN;
  }

  private double @Nullable [] gradient(int k, IntToDoubleFunction figure) {
    int first = model.quantities().gradientRow(k);
    double[] figures = new double[model.dimension()];
    PartialWeight partial = model.known() == null ? model.partialWeight() : null;
    Arrays.setAll(
        figures,
        i ->
            hasGradient()
                    && Double.isFinite(estimate[first + i])
                    && (partial == null || partial.serves(i))
                ? known(figure.applyAsDouble(first + i))
                : Double.NaN);
    return Arrays.stream(figures).allMatch(Double::isNaN) ? null : figures;
  }

  private List<String> caveats(int k) {
    List<String> caveats = new ArrayList<>();
    if (classic
        && model.traits().readsSolution()
        && !levels.isEmpty()
        && ClassicRun.showsBias(levels, k, error(k))) {
      caveats.add(
          "the last levels are not negligible, so the bias of stopping at n = "
              + (levels.size() - 1)
              + " is probably not either, and the standard error leaves it out; raise"
              + " method.levels, or use the coupled scheme with a tolerance");
    }
    KnownPoint known = model.known();
    if (known != null) {
      caveats.add(known.remark(model));
    }
    PartialWeight partial = model.partialWeight();
    if (known == null && partial != null) {
      caveats.add(partial.remark());
    }
    if (!hasGradient()) {
      caveats.add("there is no gradient: " + model.gradient().reason());
    } else if (!classic
        && Double.isFinite(bias(k))
        && model.closelyWatchedRows() > model.unknowns()
        && IntStream.range(0, model.dimension())
            .anyMatch(i -> Double.isInfinite(bias[model.quantities().gradientRow(k) + i]))) {
      caveats.add(
          "part of the gradient has no error bound, since a handful of samples carry its variance"
              + " or its levels do not shrink; method.gradient_tolerance asks for more samples of"
              + " it");
    }
    if (model.form().differentiatesG() && model.traits().roughness() != null) {
      caveats.add(
          model.traits().roughness()
              + ", so the pathwise gradient that was asked for may be wrong");
    }
    if (stepBias != null) {
      double tolerance =
          classic
              ? Double.POSITIVE_INFINITY
              : Goal.of(spec.method(), model.quantities(), 1).tolerance(k, known(estimate[k]));
      caveats.addAll(stepBias.caveats(k, tolerance));
    }
    return caveats;
  }
}
