package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Leads;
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
  /** Tuned: the part of the trials that sets the next level. */
  private static final double ELITE = 0.12;

  /** Tuned: where few trials keep the level, the better half sets the next, or so many. */
  private static final int FEWEST_ELITE = 10;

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

  /** Tuned: trials miss most of a chance if they show this much less than those before them. */
  private static final double LOG_LOST = Elementary.log(30);

  /** Tuned: fewer effective weights than these can understate a chance by any factor. */
  private static final double FEWEST_WEIGHTS = 10;

  /** Tuned: on the way to a switch, this part of the trials counts in a chance. */
  private static final double COUNTING_IN_CHANCE = 0.15;

  private static final double NOWHERE = Double.NEGATIVE_INFINITY;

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

  private double belowRichest = NOWHERE;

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
    Mixture law = first;
    double level = NOWHERE;
    double before = NOWHERE;
    double logChance = NOWHERE;
    double richness = 0;
    double logTrustedChance = 0;
    double most = 0;
    int rising = 0;
    for (int round = 1; ; round++) {
      Reading reading = compass.read(trials.draw(kind, law, count));
      double[] logs = logWeightsFrom(reading, level);
      // A law that has lost a way to the event underrates it, which the rounds before it do not.
      double direct = Weights.logSum(logs) - Elementary.log(count);
      logChance = Math.min(0, Math.max(logChance, direct));
      double next = nextLevel(reading, level);
      boolean arrived = hasArrived(reading, logs, next);
      boolean hopeless = compass.switches() && varies && logChance < LOG_LEAST_CHANCE;
      boolean last = arrived || hopeless || next == level || round == MOST_ROUNDS;
      // A few weights must not hide the closer trials. Evening them out errs on the safe side.
      double[] shares =
          compass.switches()
              ? Weights.tempered(logs, COUNTING_IN_CHANCE)
              : Weights.normalised(logs, 1);
      boolean blind = logChance - direct > LOG_LOST;
      boolean trusted =
          !blind && Weights.effectiveSize(Weights.normalised(logs, 1)) >= FEWEST_WEIGHTS;
      logTrustedChance = trusted || !compass.switches() ? logChance : logTrustedChance;
      Tails between =
          eventsBelow(last ? Double.POSITIVE_INFINITY : next, reading, shares, logChance, blind);
      events.addAll(between, 1);
      if (richness(between) > richness) {
        richness = richness(between);
        richest = reading;
        belowRichest = before;
      }
      if (last) {
        endless = !arrived && !compass.switches() && rising >= ENDLESS_ROUNDS;
        boolean stuck = round == 1 && next == level;
        if ((!arrived || (compass.switches() && !trusted)) && (lastTry || !stuck)) {
          chargeSwing(Elementary.exp(logTrustedChance) * TailCurve.UNSEEN / count);
        }
        return;
      }
      double mass = mass(between);
      rising = mass > most ? rising + 1 : mass > most / PLATEAU ? rising : 0;
      most = Math.max(most, mass);
      double above = 0;
      for (int i = 0; i < shares.length; i++) {
        above += reading.closeness()[i] >= next ? shares[i] : 0;
      }
      logChance += above > 0 ? Elementary.log(above) : NOWHERE;
      law = bolder(fit(reading, Weights.tempered(logWeightsFrom(reading, next), COUNTING)));
      before = level;
      level = next;
    }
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

  private static double[] logWeightsFrom(Reading reading, double level) {
    double[] logs = new double[reading.samples().size()];
    Arrays.setAll(
        logs,
        i -> reading.closeness()[i] >= level ? reading.samples().get(i).logWeight() : NOWHERE);
    return logs;
  }

  /** Above the least closeness within the present level, or that level if all are equally close. */
  private double nextLevel(Reading reading, double level) {
    double[] within = Arrays.stream(reading.closeness()).filter(c -> c >= level).sorted().toArray();
    int elite = Math.min((int) (ELITE * count), Math.max(FEWEST_ELITE, within.length / 2));
    for (int i = Math.max(1, within.length - elite); i < within.length; i++) {
      if (within[i] > within[0]) {
        return within[i];
      }
    }
    return level;
  }

  /** Says whether the trials up to the next level carry half of the mean of e^closeness. */
  private boolean hasArrived(Reading reading, double[] logs, double next) {
    double[] masses = new double[logs.length];
    Arrays.setAll(masses, i -> logs[i] + reading.closeness()[i]);
    double[] shares = Weights.normalised(masses, 1);
    double within = 0;
    double highest = NOWHERE;
    int carriers = 0;
    for (int i = 0; i < shares.length; i++) {
      within += reading.closeness()[i] <= next ? shares[i] : 0;
      highest = Math.max(highest, reading.closeness()[i]);
    }
    for (double closeness : reading.closeness()) {
      carriers += closeness == highest || closeness > next ? 1 : 0;
    }
    return highest > Leads.ASLEEP
        && carriers >= ELITE * count / 2
        && (within >= 0.5 || highest == next);
  }

  /** Where the trials are {@code blind} to most of the chance, any tilt of their kind is too. */
  private Tails eventsBelow(
      double level, Reading reading, double[] shares, double logChance, boolean blind) {
    Tails found = new Tails(trials.model.quantities());
    for (int i = 0; i < shares.length; i++) {
      Sample sample = reading.samples().get(i);
      if (shares[i] > 0 && reading.closeness()[i] < level) {
        double weight = blind ? 1 : ordinary.weight(sample);
        for (int k = 0; k < ordinary.centres().length; k++) {
          double size = ordinary.excess(sample, weight, k);
          if (size > 0) {
            double chance = Elementary.exp(logChance) * shares[i] / weight;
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
    Mixture fitted = lawOfEvents(compass.read(trials.draw(kind, wide, count)), NOWHERE, 0);
    if (fitted == null) {
      return null;
    }
    List<Mixture.Part> unscaled = new ArrayList<>();
    fitted
        .parts()
        .forEach(
            p -> unscaled.add(new Mixture.Part(p.share(), MixtureFit.rescaled(p.lean(), s -> 1))));
    Mixture both = fitted.beside(new Mixture(unscaled), 0.5);
    return lawOfEvents(compass.read(trials.draw(kind, both, count)), NOWHERE, LAST_ROUNDS);
  }

  private @Nullable Mixture lawOfEvents(Reading reading, double level, int rounds) {
    double[] weights = new double[reading.samples().size()];
    double[] inRun = reading.samples().stream().mapToDouble(ordinary::weight).toArray();
    for (int k = 0; k < ordinary.centres().length; k++) {
      double[] logs = logWeightsFrom(reading, level);
      for (int i = 0; i < logs.length; i++) {
        double size = ordinary.excess(reading.samples().get(i), inRun[i], k) / inRun[i];
        logs[i] += size > 0 && Double.isFinite(size) ? Elementary.log(size) : NOWHERE;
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
