package mlp.internal.probe;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.kernel.Elementary;
import mlp.internal.operator.Cut;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.probe.Trials.Sample;
import mlp.internal.step.TiltedJumps;
import org.apache.commons.math3.util.KthSelector;

/**
 * The {@link Lean} of least cross-entropy to some weighted samples: it has their means. In many
 * dimensions the noise of those would ruin the weights, so only what stands out from it is kept.
 */
final class LeanFit {
  /** Tuned: fewer effective samples say nothing of a spread. */
  static final double FEWEST_FOR_SPREAD = 6;

  /** Tuned: an estimate counts from so many standard errors on. */
  private static final double SIGNIFICANT = 2.5;

  /** Tuned: the spread of a few samples may be 0 by chance. */
  private static final double LEAST_VARIANCE = 1e-14;

  /** Derived: the least uniform number of a stream, to this power, is still above 0. */
  private static final double MOST_POWER = 30;

  /** Tuned: a clock keeps this part of its rate, so that no count becomes impossible. */
  private static final double LEAST_RATE = 0.02;

  /** Tuned: fewer normals than these do as well with a shift. */
  private static final int FEWEST_CUT = 3;

  /** Tuned: an edge is found to this many deviations, within six of them on either side. */
  private static final double BIN = 0.004;

  private static final int BINS = 1500;

  /** Tuned: this part of the paths has a normal on the near side of a cut, which may be off. */
  private static final double STRAYS = 0.2;

  private final Latent layout;
  private final boolean pinned;
  private final List<Sample> samples;
  private final double[] weights;
  private final double size;

  /** With {@code pinned}, it fits where the paths end, however long they are. */
  LeanFit(Latent layout, boolean pinned, List<Sample> all, double[] allWeights) {
    int[] kept = IntStream.range(0, all.size()).filter(i -> allWeights[i] > 0).toArray();
    double sum = Weights.sum(allWeights);
    this.layout = layout;
    this.pinned = pinned;
    this.samples = Arrays.stream(kept).mapToObj(all::get).toList();
    this.weights = Arrays.stream(kept).mapToDouble(i -> allWeights[i] / sum).toArray();
    this.size = Weights.effectiveSize(weights);
  }

  /** How far a sample went along a direction, as a path over the whole time would count it. */
  static double along(double[] axis, Sample sample) {
    double sum = 0;
    for (int i = 0; i < axis.length; i++) {
      sum += axis[i] * sample.latent()[i];
    }
    return Math.sqrt(sample.part()) * sum;
  }

  private double mean(IntToDoubleFunction ofSample) {
    double sum = 0;
    for (int s = 0; s < weights.length; s++) {
      sum += weights[s] * ofSample.applyAsDouble(s);
    }
    return sum;
  }

  /**
   * The law of the normals.
   *
   * @param direction a unit vector along which the event is known to lie, or empty
   */
  Lean.Gaussian normals(double[] direction) {
    int count = layout.normals();
    double[] axis = Arrays.copyOf(direction, count);
    double[] alongs = samples.stream().mapToDouble(sample -> along(direction, sample)).toArray();
    double distance = mean(s -> alongs[s]);
    double usual = mean(s -> samples.get(s).part());
    double[] shift = new double[count];
    double[] variances = new double[count];
    for (int s = 0; s < weights.length; s++) {
      double[] latent = samples.get(s).latent();
      double root = Math.sqrt(samples.get(s).part());
      for (int i = 0; i < count; i++) {
        double across = root * latent[i] - alongs[s] * axis[i];
        shift[i] += weights[s] * across;
        variances[i] += weights[s] * across * across;
      }
    }
    boolean spreads = size >= FEWEST_FOR_SPREAD;
    double unbiased = size / (size - 1) / usual;
    for (int i = 0; i < count; i++) {
      // The axis has a stretch of its own, so its part counts as ordinary here.
      double variance = (variances[i] - shift[i] * shift[i]) * unbiased + axis[i] * axis[i];
      // The logarithm of a variance from n normal samples is 1/n too small.
      variances[i] =
          spreads ? Elementary.log(Math.max(LEAST_VARIANCE, variance)) + 1 / (size - 1) : 0;
    }
    int block = count / layout.pieces();
    double[] scales = new double[count];
    for (int from = 0; from < count; from += block) {
      shrink(variances, from, from + block, Math.sqrt(2 / Math.max(1, size - 1)));
      for (int i = from; i < from + block; i++) {
        scales[i] = Elementary.exp(variances[i] / 2);
        shift[i] /= scales[i];
      }
      shrink(shift, from, from + block, Math.sqrt(usual / size));
      for (int i = from; i < from + block; i++) {
        shift[i] = shift[i] * scales[i] + distance * axis[i];
      }
    }
    double spread = mean(s -> (alongs[s] - distance) * (alongs[s] - distance)) * unbiased;
    double stretch =
        spreads && direction.length > 0 ? Math.sqrt(Math.max(LEAST_VARIANCE, spread)) : 1;
    return new Lean.Gaussian(shift, scales, axis, stretch, pinned);
  }

  /** The likeliest cut of the normals that a fit has shifted alike; none if those are few. */
  Cut cut(Lean.Gaussian fitted) {
    double[] shift = Arrays.copyOf(fitted.shift(), layout.normals() / layout.pieces());
    double side = Math.signum(Weights.sum(shift));
    double most = Arrays.stream(shift).map(entry -> side * entry).max().orElseThrow();
    int[] rows = IntStream.range(0, shift.length).filter(i -> side * shift[i] > most / 2).toArray();
    if (pinned || rows.length < FEWEST_CUT) {
      return Cut.NONE;
    }
    double[] histogram = new double[2 * BINS];
    for (int s = 0; s < weights.length; s++) {
      for (int i : rows) {
        double bin = Math.floor(side * samples.get(s).latent()[i] / BIN) + BINS;
        histogram[(int) Math.max(0, Math.min(2 * BINS - 1, bin))] += weights[s] / rows.length;
      }
    }
    Cut best = Cut.NONE;
    double bestGain = 0;
    double beyond = 0;
    for (int bin = histogram.length - 1; bin >= 0; bin--) {
      beyond += histogram[bin];
      if (histogram[bin] > 0) {
        double edge = (bin - BINS) * BIN;
        double own = Cut.tail(edge);
        double chance = Math.min(beyond, 1 - STRAYS / rows.length);
        double gain =
            beyond * Elementary.log(chance / own)
                + (1 - beyond) * Elementary.log((1 - chance) / (1 - own));
        best = gain > bestGain ? new Cut(rows, side, edge, chance) : best;
        bestGain = Math.max(bestGain, gain);
      }
    }
    return best;
  }

  /** The law of the jumps, with the normals left as they are. */
  Lean jumps() {
    double[] counts = new double[layout.clocks()];
    double[] expected = new double[layout.clocks()];
    Arrays.setAll(counts, clock -> meanOf(layout.count(clock)));
    Arrays.setAll(expected, clock -> meanOf(layout.expected(clock)));
    double[] rates = new double[counts.length];
    Arrays.setAll(rates, c -> expected[c] > 0 ? counts[c] / expected[c] - 1 : 0);
    double exposure = Weights.sum(expected) / counts.length;
    double count = Weights.sum(counts) / counts.length;
    shrink(rates, 0, rates.length, Math.sqrt(Math.max(count, exposure) / size) / exposure);
    Arrays.setAll(
        rates,
        c ->
            Math.min(
                Math.max(LEAST_RATE, 1 + rates[c]),
                TiltedJumps.mostExpected(layout.jumps()[c]) / layout.jumps()[c]));
    double[] marks = new double[layout.marks()];
    for (int mark = 0; mark < marks.length; mark++) {
      double jumps = counts[layout.clockOf(mark)];
      double mean = meanOf(layout.sum(mark)) / jumps;
      boolean seen = jumps * size >= 1;
      marks[mark] = !seen ? 0 : mark < layout.normalMarks() ? mean : Elementary.log(mean);
    }
    shrink(marks, 0, layout.normalMarks(), 1 / Math.sqrt(count * size));
    shrink(marks, layout.normalMarks(), marks.length, 1 / Math.sqrt(count * size));
    for (int mark = layout.normalMarks(); mark < marks.length; mark++) {
      marks[mark] = Math.min(MOST_POWER, Elementary.exp(marks[mark]));
    }
    return new Lean(layout, Lean.Gaussian.standard(layout.normals()), rates, marks);
  }

  private double meanOf(int index) {
    return mean(s -> samples.get(s).latent()[index]);
  }

  /**
   * Of some estimates with one standard error, it keeps those that stand out from the rest, what
   * the rest have in common, and as much of their scatter as exceeds the noise (James and Stein).
   */
  private static void shrink(double[] estimates, int from, int to, double error) {
    if (from == to) {
      return;
    }
    double[] all = Arrays.copyOfRange(estimates, from, to);
    double centre = all.length < 3 ? 0 : new KthSelector().select(all, null, all.length / 2);
    // The largest of n errors is about √(2 log n) of them.
    double apart = error * Math.sqrt(SIGNIFICANT * SIGNIFICANT + 2 * Elementary.log(all.length));
    int[] rest =
        IntStream.range(from, to).filter(i -> !(Math.abs(estimates[i] - centre) > apart)).toArray();
    double mean = 0;
    double scatter = 0;
    for (int i : rest) {
      mean += estimates[i] / rest.length;
    }
    for (int i : rest) {
      scatter += (estimates[i] - mean) * (estimates[i] - mean) / (rest.length - 1);
    }
    double common = Math.abs(mean) > SIGNIFICANT * error / Math.sqrt(rest.length) ? mean : 0;
    boolean scatters = scatter > error * error * (1 + SIGNIFICANT * Math.sqrt(2.0 / rest.length));
    for (int i : rest) {
      estimates[i] =
          common + (scatters ? (1 - error * error / scatter) * (estimates[i] - mean) : 0);
    }
  }
}
