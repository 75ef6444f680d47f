package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.kernel.Elementary;
import mlp.internal.model.Model;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.probe.Compass.Reading;
import mlp.internal.probe.Trials.Sample;
import mlp.internal.scheme.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Follows a {@link Compass} by the cross-entropy method (Rubinstein, 1997). Each round raises a
 * level to that of the closest trials, and draws the next ones from a law fitted to them. The
 * trials between two levels give the size and the chance of the events there.
 */
final class Climb {
  /**
   * Tuned: this share of the trials goes so much further than the fit, which lags behind a corner.
   */
  private static final double BOLD_SHARE = 0.25;

  private static final double BOLDNESS = 1.4;

  /**
   * Tuned: the weights are tempered until this part of the trials counts, in a round or at last.
   */
  private static final double COUNTING = 0.3;

  private static final double COUNTING_AT_LAST = 0.05;

  /** Tuned: a round makes the event 5 to 100 times likelier. */
  private static final int MOST_ROUNDS = 80;

  /** Tuned: beside samples that vary, a switch is followed to this chance, 11 deviations away. */
  private static final double LOG_LEAST_CHANCE = Elementary.log(1e-28);

  /** Tuned: the rounds that fit a law to the events themselves. */
  private static final int LAST_ROUNDS = 2;

  /** Tuned: the mass rises in so many rounds, and never falls by this factor, if it has no end. */
  private static final int ENDLESS_ROUNDS = 10;

  private static final double PLATEAU = 100;

  final Tails events;

  /** What the formulas allow of the events that it could not reach, or not weigh. */
  final Tails doubts;

  /** Set if the events carried more and more of the mean, for as far as it could follow them. */
  boolean endless;

  private final Trials trials;
  private final Trial.Kind kind;
  private final Compass compass;
  private final Ordinary ordinary;
  private final int count;

  /** The round whose events add most to the variance, and the level before its own. */
  private @Nullable Reading richest;

  private double belowRichest = Rung.NOWHERE;
  private double mostRichness;
  private double mostMass;
  private int risingRounds;

  Climb(Trials trials, Trial.Kind kind, Compass compass, Ordinary ordinary, int count) {
    this.trials = trials;
    this.kind = kind;
    this.compass = compass;
    this.ordinary = ordinary;
    this.count = count;
    this.events = new Tails(trials.model.quantities());
    this.doubts = new Tails(trials.model.quantities());
  }

  /**
   * It climbs from a first law until the closest trials no longer carry most of the event.
   *
   * @param lastTry false if another first law follows, in case nothing moves under this one
   */
  void run(Mixture first, boolean lastTry) {
    boolean varies = ordinary.bulks().stream().allMatch(bulk -> bulk.deviation() > 0);
    Rung rung = rung(first, Rung.NOWHERE, Rung.NOWHERE);
    double before = Rung.NOWHERE;
    double logTrustedChance = 0;
    int round = 1;
    while (true) {
      logTrustedChance =
          rung.isTrusted() || !compass.switches() ? rung.logChance : logTrustedChance;
      boolean negligible = compass.switches() && varies && rung.logChance < LOG_LEAST_CHANCE;
      if (rung.hasArrived() || negligible || rung.hasStalled() || round++ == MOST_ROUNDS) {
        break;
      }
      noteGrowth(mass(take(rung, rung.next, before)));
      double[] elite = Weights.tempered(Rung.logWeightsFrom(rung.reading, rung.next), COUNTING);
      before = rung.level;
      rung = rung(bolder(fit(rung.reading, elite)), rung.next, rung.logChanceOfNext());
    }
    take(rung, Double.POSITIVE_INFINITY, before);
    endless = !rung.hasArrived() && !compass.switches() && risingRounds >= ENDLESS_ROUNDS;
    boolean believed = rung.hasArrived() && (rung.isTrusted() || !compass.switches());
    if (!believed && (lastTry || round > 1 || !rung.hasStalled())) {
      chargeSwing(Elementary.exp(logTrustedChance) * TailCurve.UNSEEN / count);
    }
  }

  private Rung rung(Mixture law, double level, double logExpected) {
    Reading reading = compass.read(trials.draw(kind, law, count));
    return new Rung(reading, count, level, logExpected, compass.switches());
  }

  /** Adds the events of a round up to some closeness, and returns them. */
  private Tails take(Rung rung, double end, double levelBefore) {
    Tails between = eventsBelow(end, rung);
    events.addAll(between, 1);
    if (richness(between) > mostRichness) {
      mostRichness = richness(between);
      richest = rung.reading;
      belowRichest = levelBefore;
    }
    return between;
  }

  private void noteGrowth(double mass) {
    risingRounds =
        mass > mostMass ? risingRounds + 1 : mass > mostMass / PLATEAU ? risingRounds : 0;
    mostMass = Math.max(mostMass, mass);
  }

  private void chargeSwing(double chance) {
    Model model = trials.model;
    double size = compass.swing().getAsDouble() * trials.scale * Math.max(1, model.remaining());
    for (int k = 0; k < model.unknowns(); k++) {
      doubts.add(k, size, chance);
    }
  }

  private double mass(Tails found) {
    return IntStream.range(0, ordinary.centres().length)
        .mapToDouble(found::mass)
        .max()
        .orElseThrow();
  }

  private Mixture fit(Reading reading, double[] weights) {
    return MixtureFit.of(trials.layout, kind == Trial.Kind.SOURCE, reading, weights);
  }

  private static Mixture bolder(Mixture law) {
    Lean main =
        Collections.max(law.parts(), Comparator.comparingDouble(Mixture.Part::share)).lean();
    Lean.Gaussian own = main.normals;
    double[] shift = Arrays.stream(own.shift()).map(entry -> BOLDNESS * entry).toArray();
    Lean bold =
        main.with(new Lean.Gaussian(shift, own.scales(), own.axis(), own.stretch(), own.pinned()));
    // A way has no such corner, and the others could not keep up with it.
    boolean pooled =
        main.cut.rows.length == 0 && Arrays.stream(own.axis()).allMatch(entry -> entry == 0);
    return pooled ? law.beside(Mixture.of(bold), BOLD_SHARE) : law;
  }

  /** Where the trials are blind to most of the chance, any tilt of their kind is too. */
  private Tails eventsBelow(double end, Rung rung) {
    Tails found = new Tails(trials.model.quantities());
    for (int i = 0; i < rung.shares.length; i++) {
      Sample sample = rung.reading.samples().get(i);
      if (rung.shares[i] > 0 && rung.reading.closeness()[i] < end) {
        double weight = rung.blind ? 1 : ordinary.weight(sample);
        for (int k = 0; k < ordinary.centres().length; k++) {
          double size = ordinary.excess(sample, weight, k);
          if (size > 0) {
            double chance = Elementary.exp(rung.logChance) * rung.shares[i] / weight;
            found.add(k, size, chance, sample.estimate(), weight);
          }
        }
      }
    }
    return found;
  }

  private double richness(Tails found) {
    double most = 0;
    for (int k = 0; k < ordinary.centres().length; k++) {
      double unit = ordinary.bulks().get(k).deviation();
      most = Math.max(most, found.spread(k) / (unit > 0 ? unit : 1));
    }
    return most;
  }

  /** A law for the events that it found, in proportion to their mass; null if there are none. */
  @Nullable Mixture lawOfEvents() {
    return richest == null ? null : lawOfEvents(richest, belowRichest, LAST_ROUNDS);
  }

  /**
   * The same from trials of a much wider law. Their weights say little in many dimensions, so the
   * first fit comes with a twin of ordinary scales.
   */
  @Nullable Mixture lawOfEventsUnder(Mixture wide) {
    Mixture fitted = lawOfEvents(compass.read(trials.draw(kind, wide, count)), Rung.NOWHERE, 0);
    if (fitted == null) {
      return null;
    }
    List<Mixture.Part> unscaled = new ArrayList<>();
    fitted
        .parts()
        .forEach(
            p -> unscaled.add(new Mixture.Part(p.share(), MixtureFit.rescaled(p.lean(), s -> 1))));
    Mixture both = fitted.beside(new Mixture(unscaled), 0.5);
    return lawOfEvents(compass.read(trials.draw(kind, both, count)), Rung.NOWHERE, LAST_ROUNDS);
  }

  private @Nullable Mixture lawOfEvents(Reading reading, double level, int rounds) {
    double[] weights = new double[reading.samples().size()];
    double[] inRun = reading.samples().stream().mapToDouble(ordinary::weight).toArray();
    for (int k = 0; k < ordinary.centres().length; k++) {
      double[] logs = Rung.logWeightsFrom(reading, level);
      for (int i = 0; i < logs.length; i++) {
        double size = ordinary.excess(reading.samples().get(i), inRun[i], k) / inRun[i];
        logs[i] += size > 0 && Double.isFinite(size) ? Elementary.log(size) : Rung.NOWHERE;
      }
      double[] own = Weights.tempered(logs, rounds > 0 ? COUNTING : COUNTING_AT_LAST);
      Arrays.setAll(weights, i -> weights[i] + own[i]);
    }
    double sum = Weights.sum(weights);
    if (sum == 0) {
      return null;
    }
    Mixture law = fit(reading, Arrays.stream(weights).map(weight -> weight / sum).toArray());
    Mixture better =
        rounds == 0
            ? null
            : lawOfEvents(compass.read(trials.draw(kind, law, count)), level, rounds - 1);
    return better != null ? better : law;
  }
}
