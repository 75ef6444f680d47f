package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.kernel.Elementary;
import mlp.internal.operator.Cut;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.operator.Mixture.Part;
import mlp.internal.probe.Trials.Sample;
import org.jspecify.annotations.Nullable;

/**
 * The mixture that suits some weighted samples. Samples at which the event lies in one direction
 * make one <em>way</em> to it, and each way gets a law. Beside them stands one law for all samples,
 * which suits an event with no direction, such as a far radius.
 */
final class MixtureFit {
  /** Tuned: directions within this cosine, 25 degrees, are one way. */
  private static final double ALIKE = 0.9;

  /** Tuned: the event has no ways if so many directions in a row all differ, or explain little. */
  private static final int DIFFUSE = 48;

  /** Tuned: a direction of so few coordinates is a way, even if only one sample shows it. */
  private static final int SPARSE = 2;

  /** Tuned: a way needs so many samples to keep pace with the others. */
  private static final int SAMPLES_PER_WAY = 4;

  /** Tuned: ways with this much of the weight need no law for all samples, if they are single. */
  private static final double NEARLY_ALL = 0.9;

  /** Tuned: a scale below this one has tails that are too light, and gets wider twins. */
  private static final double NARROW = 0.85;

  /**
   * Tuned: a way with less of the weight is only shifted, since each twin makes all paths dearer.
   */
  private static final double MINOR = 0.1;

  /** Tuned: a minor way must lead so many standard deviations out. */
  private static final double LEAST_DISTANCE = 1;

  /** Tuned: both kinds of law keep this share, since the better one may change further out. */
  private static final double LEAST_SHARE = 0.2;

  /** The first of its samples, the closest to the event, gives the direction. */
  private record Way(double[] direction, int[] support, List<Integer> members) {
    boolean holds(double[] other) {
      double cosine = 0;
      for (int i : support) {
        cosine += direction[i] * other[i];
      }
      return cosine > ALIKE;
    }

    boolean isSparse() {
      return support.length <= SPARSE && direction.length > 2 * SPARSE;
    }
  }

  private final Latent layout;
  private final boolean pinned;
  private final Compass.Reading reading;
  private final List<Sample> samples;
  private final double[] weights;

  private MixtureFit(Latent layout, boolean pinned, Compass.Reading reading, double[] weights) {
    this.layout = layout;
    this.pinned = pinned;
    this.reading = reading;
    this.samples = reading.samples();
    this.weights = weights;
  }

  /** The weights add up to 1. */
  static Mixture of(Latent layout, boolean pinned, Compass.Reading reading, double[] weights) {
    return new MixtureFit(layout, pinned, reading, weights).fit();
  }

  private Mixture fit() {
    LeanFit all = new LeanFit(layout, pinned, samples, weights);
    Lean jumps = all.jumps();
    List<Way> ways = ways();
    List<Part> parts = new ArrayList<>();
    double largest = 0;
    for (Way way : ways) {
      double[] own = new double[weights.length];
      way.members.forEach(member -> own[member] = weights[member]);
      double weight = Weights.sum(own);
      largest = Math.max(largest, weight);
      Mixture law = lawOf(way, own, jumps);
      // Each way keeps a share, since its weight so far says little of its weight at the event.
      parts.addAll(law == null ? List.of() : law.parts((weight + 1.0 / ways.size()) / 2));
    }
    if (largest >= NEARLY_ALL && !parts.isEmpty()) {
      return new Mixture(parts);
    }
    Lean.Gaussian normals = all.normals(new double[0]);
    Mixture pooled = withTwins(jumps.with(normals));
    Cut cut = all.cut(normals);
    if (cut.rows.length > 0) {
      Mixture counting = Mixture.of(jumps.with(cut));
      double share = shareOf(counting, pooled);
      pooled = share > LEAST_SHARE ? pooled.beside(counting, share) : pooled;
    }
    if (parts.isEmpty()) {
      return pooled;
    }
    Mixture byWays = new Mixture(parts);
    double share = shareOf(byWays, pooled);
    return share == LEAST_SHARE && ways.size() > DIFFUSE ? pooled : pooled.beside(byWays, share);
  }

  /** The part of the weight that one of two laws explains, as in a step of the EM algorithm. */
  private double shareOf(Mixture law, Mixture other) {
    double share = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        double[] latent = samples.get(i).latent();
        double part = samples.get(i).part();
        double odds = law.logWeight(latent, part) - other.logWeight(latent, part);
        share += Double.isNaN(odds) ? 0 : weights[i] / (1 + Elementary.exp(odds));
      }
    }
    return Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share));
  }

  private List<Way> ways() {
    List<Way> ways = new ArrayList<>();
    boolean repeats = false;
    Comparator<Integer> closest = Comparator.comparingDouble(i -> -reading.closeness()[i]);
    for (int sample : IntStream.range(0, samples.size()).boxed().sorted(closest).toList()) {
      double[] direction = reading.directions()[sample];
      if (direction.length == 0) {
        continue;
      }
      Way same = ways.stream().filter(way -> way.holds(direction)).findFirst().orElse(null);
      if (same == null && ways.size() * SAMPLES_PER_WAY < samples.size()) {
        int[] support =
            IntStream.range(0, direction.length).filter(i -> direction[i] != 0).toArray();
        same = new Way(direction, support, new ArrayList<>());
        ways.add(same);
      }
      if (same != null) {
        same.members.add(sample);
        repeats |= same.members.size() > 1 || same.isSparse();
      }
      if (!repeats && ways.size() == DIFFUSE) {
        break;
      }
    }
    return ways.stream().filter(way -> way.members.size() > 1 || way.isSparse()).toList();
  }

  /** Null for a minor way that leads nowhere, as each face of a corner does. */
  private @Nullable Mixture lawOf(Way way, double[] own, Lean jumps) {
    double weight = Weights.sum(own);
    if (weight == 0) {
      own[way.members.get(0)] = 1;
    }
    double[] axis = new double[way.direction.length];
    for (int member : way.members) {
      for (int i = 0; own[member] > 0 && i < axis.length; i++) {
        axis[i] += own[member] * reading.directions()[member][i];
      }
    }
    double[] unit = Compass.unit(axis);
    if (weight >= MINOR && Weights.effectiveSize(own) >= LeanFit.FEWEST_FOR_SPREAD) {
      LeanFit fit = new LeanFit(layout, pinned, samples, own);
      return withTwins(fit.jumps().with(fit.normals(unit)));
    }
    double distance = 0;
    for (int member : way.members) {
      distance +=
          own[member] / (weight == 0 ? 1 : weight) * LeanFit.along(unit, samples.get(member));
    }
    if (!(distance >= LEAST_DISTANCE)) {
      return null;
    }
    Lean.Gaussian none = jumps.normals;
    double[] shift = new double[layout.normals()];
    for (int i = 0; i < unit.length; i++) {
      shift[i] = distance * unit[i];
    }
    return Mixture.of(jumps.with(new Lean.Gaussian(shift, none.scales(), none.axis(), 1, pinned)));
  }

  /** A narrow law alone would give the far side of the event weights of infinite variance. */
  private static Mixture withTwins(Lean lean) {
    Lean.Gaussian own = lean.normals;
    if (own.stretch() >= NARROW && Arrays.stream(own.scales()).allMatch(scale -> scale >= NARROW)) {
      return Mixture.of(lean);
    }
    return new Mixture(
        List.of(
            new Part(2, lean),
            new Part(1, rescaled(lean, scale -> Math.max(scale, Math.sqrt(scale)))),
            new Part(1, rescaled(lean, scale -> Math.max(scale, 1)))));
  }

  static Lean rescaled(Lean lean, DoubleUnaryOperator change) {
    Lean.Gaussian own = lean.normals;
    return lean.cut.rows.length > 0
        ? lean
        : lean.with(
            new Lean.Gaussian(
                own.shift(),
                Arrays.stream(own.scales()).map(change).toArray(),
                own.axis(),
                own.stretch() == 1 ? 1 : change.applyAsDouble(own.stretch()),
                own.pinned()));
  }
}
