package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;
import mlp.internal.operator.Mixture;
import mlp.internal.path.Resolution;
import mlp.internal.probe.Trials.Sample;
import mlp.internal.scheme.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Finds a law of the paths under which a case's rare events are common. It adds a law for whatever
 * a climb finds that would upset the variance, and climbs again, until nothing does. What the last
 * climbs still find is what a run under that law may miss.
 */
public final class TiltSearch {
  /**
   * What it found.
   *
   * @param centres as in {@link mlp.internal.operator.Tilt#centre}
   * @param survey of the samples under that law, in the scale of the model that was searched
   */
  public record Found(Mixture law, double[] centres, TailSurvey survey, long draws) {}

  /** Derived: with this share of ordinary paths no weight is above 2, and half the work is lost. */
  private static final double ORDINARY_SHARE = 0.5;

  /** Tuned: the times that it climbs along each compass. The last time it only looks. */
  private static final int PASSES = 3;

  /** Tuned: about so many rounds in all. */
  private static final int ROUNDS = 60;

  /** Tuned: events that fewer of the relayed trials carry have not reached the levels. */
  private static final double FEWEST_RELAYED = 8;

  /** Tuned: a system is searched along the samples of so many unknowns, and all its formulas. */
  private static final int MOST_UNKNOWNS = 8;

  private final Model model;
  private final Trials trials;
  private final int count;
  private final List<RareSearch> searches = new ArrayList<>();

  /** For each term, on the paths' own law and on the law so far. */
  private final List<Ordinary> plain = new ArrayList<>();

  private final List<Ordinary> ordinary = new ArrayList<>();
  private final List<Mixture> laws = new ArrayList<>();

  /** For each lead, the doubts of each of its climbs so far. */
  private final Map<Compass, List<Tails>> doubts = new HashMap<>();

  private boolean endless;

  private TiltSearch(Model model, Kernel kernel, Runnable checkCancelled) {
    this.model = model;
    int cells = Trials.stableCells(model, kernel);
    this.trials = Trials.steered(model, cells, kernel, checkCancelled);
    this.count = RareSearch.Effort.THOROUGH.count(model);
    for (int term = 0; term < (model.hasLargeLevels() ? 2 : 1); term++) {
      Trial.Kind kind = term == 0 ? Trial.Kind.TERMINAL : Trial.Kind.SOURCE;
      plain.add(Ordinary.of(trials, kind, count));
      List<Compass> leads = RareSearch.leadsOf(model, cells, kernel, kind, centres());
      searches.add(new RareSearch(trials, kind, leads, count));
    }
    ordinary.addAll(plain);
  }

  /** About what a search takes. */
  public static double draws(Model model) {
    return (double) ROUNDS
        * RareSearch.Effort.THOROUGH.count(model)
        * model.dynamics().drawsPerPath();
  }

  /** Of the trials of two rounds, with their gradients and directions. */
  public static double bytes(Model model) {
    double numbers = model.quantities().rows() + 4.0 * model.dimension();
    return 2.0 * Double.BYTES * RareSearch.Effort.THOROUGH.count(model) * numbers;
  }

  /** Null if it finds no such events. */
  public static @Nullable Found of(Model model, Kernel kernel, Runnable checkCancelled) {
    return new TiltSearch(model, kernel, checkCancelled).search();
  }

  private double[] centres() {
    return Arrays.stream(plain.get(0).centres()).map(centre -> centre / model.scale()).toArray();
  }

  private @Nullable Found search() {
    List<Tails> left = new ArrayList<>();
    for (int pass = 1, known = -1; known < laws.size() && !endless; pass++) {
      known = laws.size();
      left.clear();
      for (int term = 0; term < searches.size(); term++) {
        left.add(climbAll(term, pass < PASSES));
      }
    }
    // Only a linear equation has its infinite solution in the first terms.
    if (endless ? model.traits().readsSolution() : laws.isEmpty()) {
      return null;
    }
    TailSurvey own =
        Surveyor.survey(model.paths().hasGivenSteps() ? model.at(Resolution.PROBED) : model);
    TailSurvey tilted =
        new TailSurvey(
            left.stream().map(Tails::curves).toList(),
            model.traits().readsSolution() ? relayed() : List.of(),
            own.growth(),
            own.typicalSizes(),
            new double[model.unknowns()],
            endless,
            own.exponent());
    return new Found(ordinary.get(0).law(), centres(), tilted, trials.draws());
  }

  /** Returns the events for which it has added no law. */
  private Tails climbAll(int term, boolean adds) {
    RareSearch search = searches.get(term);
    Tails left = new Tails(model.quantities());
    for (Compass lead : search.compasses) {
      search.firstLaws.forEach(first -> climb(term, lead, first, adds, left));
      // One climb may be trusted, or doubted, by luck.
      List<Tails> all = doubts.getOrDefault(lead, List.of());
      List<Tails> raised = all.stream().filter(each -> each.mass(0) > 0).toList();
      if (!raised.isEmpty() && 2 * raised.size() * search.firstLaws.size() >= all.size()) {
        left.addAll(raised.get(raised.size() - 1), 1);
      }
    }
    // Where f reads the solution, its large samples come from inner paths, which no climb steers.
    boolean steerable = term == 0 || !model.traits().readsSolution();
    for (int k = 0; steerable && k < Math.min(MOST_UNKNOWNS, model.unknowns()); k++) {
      Compass compass = Compass.ofSamples(model, k, plain.get(term).centres()[k]);
      search.firstLaws.forEach(first -> climb(term, compass, first, adds, left));
      Mixture blind = search.lawFromWideNoise(compass, ordinary.get(term));
      if (blind != null) {
        climb(term, compass, blind, adds, left);
      }
    }
    return left;
  }

  private void climb(int term, Compass compass, Mixture first, boolean adds, Tails left) {
    if (endless) {
      return;
    }
    Climb climb = searches.get(term).climb(compass, first, ordinary.get(term));
    endless = climb.endless;
    doubts.computeIfAbsent(compass, unseen -> new ArrayList<>()).add(climb.doubts);
    Mixture law =
        adds && !endless && ordinary.get(term).isUpsetBy(climb.events) ? climb.lawOfEvents() : null;
    if (law == null) {
      left.addAll(climb.events, 1);
      return;
    }
    laws.add(law);
    List<Mixture.Part> parts = laws.stream().flatMap(each -> each.parts().stream()).toList();
    Mixture all = trials.ordinary().beside(new Mixture(parts), 1 - ORDINARY_SHARE);
    for (int i = 0; i < searches.size(); i++) {
      ordinary.set(i, plain.get(i).under(all, trials, searches.get(i).kind, count));
    }
  }

  /**
   * How the events of g reach the levels, where two paths in a row must find them. What they miss,
   * as they do a narrow bump, counts as if no number of samples would show it.
   */
  private List<TailCurve> relayed() {
    Tails relayed = new Tails(model.quantities());
    Mixture law = ordinary.get(0).law();
    List<Sample> direct = trials.draw(Trial.Kind.TERMINAL, law, count);
    List<Sample> indirect = trials.draw(Trial.Kind.RELAY, law, 4 * count);
    for (int k = 0; k < model.unknowns(); k++) {
      double[] sizes = eventSizes(indirect, k);
      boolean reached = Weights.effectiveSize(sizes) >= FEWEST_RELAYED;
      List<Sample> samples = reached ? indirect : direct;
      double[] own = reached ? sizes : eventSizes(direct, k);
      for (int i = 0; i < own.length; i++) {
        // A path of the own law finds the event, with the chance that the weight takes away.
        double weight = Elementary.exp(samples.get(i).logWeight());
        double chance = (reached ? 1 : weight) / own.length;
        relayed.add(
            k,
            reached ? own[i] : own[i] / weight,
            chance,
            samples.get(i).estimate(),
            reached ? weight : 1);
      }
    }
    return relayed.curves();
  }

  private double[] eventSizes(List<Sample> samples, int unknown) {
    return samples.stream()
        .mapToDouble(s -> Elementary.exp(s.logWeight()) * plain.get(0).excess(s, 1, unknown))
        .toArray();
  }
}
