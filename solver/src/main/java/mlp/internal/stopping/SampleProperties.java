package mlp.internal.stopping;

import java.util.Set;
import java.util.stream.IntStream;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.Quantities;
import mlp.internal.model.Ranges;
import mlp.internal.model.Traits;
import mlp.internal.probe.TailSurvey;
import mlp.internal.series.Problem;

/**
 * What is declared of the samples before they are drawn, in their scale.
 *
 * @param m the samples by which each level branches
 * @param mirrored whether the terminal samples are mirrored, and end with the plain values
 * @param stepsFlipOutcomes whether a small change of a path can change its sample by much
 * @param rangesOfG for each unknown, how much a terminal sample can vary at most
 * @param rangesOfF the same for ∫f dt
 * @param offsets for each row, what the terms are added to
 */
public record SampleProperties(
    Quantities quantities,
    Traits traits,
    Set<Property> declared,
    int m,
    boolean mirrored,
    boolean stepsFlipOutcomes,
    double[] rangesOfG,
    double[] rangesOfF,
    double[] offsets,
    TailSurvey survey) {

  public static SampleProperties of(Problem problem, int m, boolean mirrored) {
    Model model = problem.model();
    Ranges ranges = Ranges.of(model, problem.survey().typicalSizes());
    double[] offsets =
        IntStream.range(0, model.quantities().rows()).mapToDouble(model::offset).toArray();
    Set<Property> declared = model.equation().properties();
    return new SampleProperties(
        model.quantities(),
        model.traits(),
        declared,
        m,
        mirrored,
        problem.stepsFlipOutcomes(),
        ranges.ofG(),
        ranges.ofF(),
        offsets,
        problem.survey());
  }

  boolean has(Property property) {
    return declared.contains(property);
  }

  /** The terms that can differ from 0, or as many as one likes. */
  public static int mostTerms(Traits traits) {
    return switch (traits.nonlinearity()) {
      case ABSENT -> 1;
      case SOURCE -> 2;
      case AFFINE, GENERAL -> Integer.MAX_VALUE;
    };
  }

  boolean isAffine() {
    return traits.nonlinearity() == Traits.Nonlinearity.AFFINE;
  }

  boolean isNonlinear() {
    return traits.nonlinearity() == Traits.Nonlinearity.GENERAL;
  }

  double offset(int row) {
    return offsets[row];
  }
}
