package mlp.internal.sensitivity;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.block.Moments;
import mlp.internal.estimate.Host;
import mlp.internal.model.Quantities;
import mlp.internal.model.Ranges;
import mlp.internal.probe.TailCurve;
import mlp.internal.probe.TailSurvey;
import mlp.internal.series.Problem;
import mlp.internal.stopping.SampleProperties;

/**
 * The value's stopping rule, applied to the samples of one entry of a derivative. What is known of
 * the value's tails carries over, times the most that a difference can make of an event.
 */
final class EntryRule {
  /**
   * Derived: the rule takes 500 units in the last place for rounding, of which a twin has a few.
   */
  private static final double ROUNDING_SHARE = 0.1;

  /** Derived: a few units in the last place. */
  private static final double ROUNDING = 1e-15;

  /** Tuned: so many effective samples show how the paths feel a change, and tails so much more. */
  private static final double TRUSTED = 25;

  private static final double TAIL_OVER_BULK = 2;

  private final Map<List<Double>, SampleProperties> known = new HashMap<>();
  private final double[] spreads;
  private final SampleProperties ofValue;
  private final boolean ownTails;
  private final int unknowns;

  /** For each unknown, the size of the value's samples, and of an event that none has shown. */
  private final double[] sizes;

  private final double[] eventsOfG;
  private final double[] eventsOfF;

  /** The surveyed problem is the host's, or a twin that has tails which that one lacks. */
  EntryRule(Host host, Problem surveyed, List<Problem> twins) {
    this.ofValue = SampleProperties.of(surveyed, host.m, false);
    this.ownTails = surveyed.spec().equals(host.problem.spec());
    this.spreads = host.spreads;
    this.unknowns = host.problem.model().unknowns();
    double[] typical = ofValue.survey().typicalSizes();
    this.sizes =
        IntStream.range(0, unknowns)
            .mapToDouble(k -> typical[k] + Math.abs(ofValue.offsets()[k]))
            .toArray();
    // A parameter that is 0 may keep g constant in the case itself.
    List<Ranges> ranges =
        Stream.concat(
                Stream.of(new Ranges(ofValue.rangesOfG(), ofValue.rangesOfF())),
                twins.stream().limit(1).map(twin -> Ranges.of(twin.model(), typical)))
            .toList();
    this.eventsOfG = events(ranges, Ranges::ofG, typical);
    this.eventsOfF = events(ranges, Ranges::ofF, typical);
  }

  /** The value's own run has searched what nothing bounds, so its typical size stands in there. */
  private double[] events(List<Ranges> ranges, Function<Ranges, double[]> part, double[] typical) {
    return IntStream.range(0, unknowns)
        .mapToDouble(
            k ->
                ranges.stream()
                    .mapToDouble(
                        each ->
                            Math.min(
                                part.apply(each)[k],
                                typical[k] > 0 ? typical[k] : Double.MAX_VALUE))
                    .max()
                    .orElseThrow())
        .map(size -> size == Double.MAX_VALUE ? 1 : size)
        .toArray();
  }

  /** What rounding adds to a difference with this amplification. */
  double rounding(int unknown, double amplification) {
    return ROUNDING * amplification * sizes[unknown];
  }

  /**
   * What the rule is told of some rows, one for each unknown.
   *
   * @param slope by which an event's size is multiplied, at most
   * @param amplification by which rounding errors are
   * @param terminal their samples of the terminal term
   */
  SampleProperties of(double slope, double amplification, Moments terminal) {
    double shown = 0;
    for (int k = 0; k < unknowns; k++) {
      boolean telling =
          ownTails
              && ofValue.survey().rareSpreads()[k] == 0
              && terminal.variance(k) > 0
              && terminal.count() > TRUSTED * terminal.kurtosis(k);
      shown =
          Math.max(
              shown, telling ? TAIL_OVER_BULK * terminal.rootMeanSquare(k) / spreads[k] : slope);
    }
    double least = shown < slope ? Math.scalb(slope, Math.getExponent(shown / slope) + 1) : slope;
    return known.computeIfAbsent(
        List.of(least, slope, amplification), same -> of(least, slope, amplification));
  }

  private SampleProperties of(double ofTails, double slope, double amplification) {
    TailSurvey survey = ofValue.survey();
    UnaryOperator<List<TailCurve>> scaled =
        curves -> curves.stream().limit(unknowns).map(curve -> curve.times(ofTails)).toList();
    return new SampleProperties(
        new Quantities(unknowns, 0),
        ofValue.traits(),
        ofValue.declared(),
        ofValue.m(),
        false,
        ofValue.stepsFlipOutcomes(),
        times(eventsOfG, slope),
        times(eventsOfF, slope),
        times(sizes, ROUNDING_SHARE * amplification),
        new TailSurvey(
            survey.curves().stream().map(scaled).toList(),
            scaled.apply(survey.relayed()),
            survey.growth(),
            times(survey.typicalSizes(), slope),
            times(survey.rareSpreads(), slope),
            false,
            survey.exponent()));
  }

  private static double[] times(double[] numbers, double factor) {
    return Arrays.stream(numbers).map(number -> number * factor).toArray();
  }
}
