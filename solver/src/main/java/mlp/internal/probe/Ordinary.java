package mlp.internal.probe;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.kernel.Elementary;
import mlp.internal.operator.Mixture;
import mlp.internal.probe.Trials.Sample;
import mlp.internal.scheme.Trial;

/**
 * The samples of a term as a run would draw them, against which an event counts as rare.
 *
 * @param law of their paths
 * @param centres for each unknown, as in {@link mlp.internal.operator.Tilt#centre}
 * @param bulks of the weighted samples less their centre
 */
record Ordinary(Mixture law, double[] centres, List<Bulk> bulks) {
  /** On the paths' own law, with the medians as centres. */
  static Ordinary of(Trials trials, Trial.Kind kind, int count) {
    int unknowns = trials.model.unknowns();
    Ordinary raw = new Ordinary(trials.ordinary(), new double[unknowns], List.of());
    List<Bulk> bulks = raw.under(raw.law, trials, kind, count).bulks;
    return new Ordinary(
        raw.law,
        bulks.stream().mapToDouble(Bulk::median).toArray(),
        bulks.stream().map(bulk -> new Bulk(0, bulk.medianDeviation(), bulk.deviation())).toList());
  }

  Ordinary under(Mixture other, Trials trials, Trial.Kind kind, int count) {
    List<Sample> samples = trials.draw(kind, other, count);
    return new Ordinary(
        other,
        centres,
        IntStream.range(0, centres.length)
            .mapToObj(
                k ->
                    Bulk.trimmed(
                        samples.stream()
                            .mapToDouble(s -> Elementary.exp(s.logWeight()) * gap(s, k))
                            .toArray()))
            .toList());
  }

  double gap(Sample sample, int unknown) {
    return sample.estimate()[unknown] - centres[unknown];
  }

  /** The weight that a run would give to a sample's path. */
  double weight(Sample sample) {
    return Elementary.exp(law.logWeight(sample.latent(), sample.part()));
  }

  double excess(Sample sample, double weight, int unknown) {
    return bulks.get(unknown).excess(weight * gap(sample, unknown));
  }

  /** Says whether some events would add much to the variance of the samples. */
  boolean isUpsetBy(Tails events) {
    return IntStream.range(0, centres.length)
        .anyMatch(k -> events.spread(k) > TailSurvey.UPSETTING * bulks.get(k).deviation());
  }
}
