package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.probe.AxisSearch;
import mlp.internal.quasi.Points;
import mlp.internal.quasi.Shape;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Assessment;
import mlp.internal.stopping.Request;
import mlp.internal.stopping.Samples;

/**
 * Moves the series of one run to quasi-random points, each where a trial shows that they pay. The
 * samples of a trial are the first of the new series, and the random ones are set aside.
 */
final class PointChoice {
  /** Tuned: 64 points in each scrambling, below which little of the gain shows. */
  private static final long LEAST_TRIAL = 1 << 10;

  /**
   * Tuned: a larger need gets a trial of this part of it, up to so many samples and nanoseconds.
   */
  private static final double TRIAL_PART = 1.0 / 256;

  private static final long MOST_TRIAL = 1 << 14;
  private static final double TRIAL_WORK = 1e7;

  /** Tuned: by this factor a series grows while a few samples carry its variance. */
  private static final int SETTLING_GROWTH = 4;

  /**
   * Tuned: a trial, or the search for an axis, may be wasted, so the need must be this multiple.
   */
  private static final double NEED_OVER_TRIAL = 8;

  /** Tuned by timing: fewer draws take less than setting the sequence up. */
  private static final double LEAST_DRAWS = 1e6;

  /** Tuned: quasi-random draws are slower, and their forecast is rough. */
  private static final double PRICE = 1.5;

  /** Tuned: the gain grows with the count, so it is tried again when the need has grown so much. */
  private static final double RETRY_GROWTH = 16;

  /** Tuned: a jump along the axis gains ever more, so other points must be so much better. */
  private static final double AXIS_BONUS = 1.5;

  private final MethodSpec.Sampling wish;
  private final Budget.Share share;
  private final Map<Series, Double> needWhenTried = new HashMap<>();
  private final List<Trial> trials = new ArrayList<>();

  /** The plain points, and then any along the axis. */
  private final List<Points> kinds = new ArrayList<>(List.of(Points.PLAIN));

  private boolean searched;

  /** The draws of all trials so far. */
  private double taken;

  /**
   * Of one series of a term.
   *
   * @param need the random samples that a row asks of it
   * @param search those that it needs of any kind
   */
  private record Trial(
      SampledTerm term, int place, int row, double need, double search, List<Series> rivals) {
    Series random() {
      return term.series.get(place);
    }
  }

  PointChoice(MethodSpec method, Budget.Share share) {
    this.wish = method.sampling();
    this.share = share;
  }

  /** The trials that are due, as far as the run may afford them. Mostly there are none. */
  Round trials(LevelHierarchy hierarchy, Assessment now) {
    Round round = new Round();
    trials.clear();
    Request request = now.request();
    for (int index = 0; index < hierarchy.terms.size() && now.converges(); index++) {
      SampledTerm term = hierarchy.terms.get(index);
      for (int place = 0; place < term.series.size(); place++) {
        Trial trial =
            new Trial(
                term,
                place,
                request.row(index, place),
                request.count(index, place),
                request.searchCount(index, place),
                new ArrayList<>());
        if (isDue(trial)) {
          add(trial, hierarchy.terms.get(0).base(), round);
        }
      }
    }
    taken += round.draws();
    return round;
  }

  /** It must see as many of any rare events as the random samples have. */
  private double size(Trial trial) {
    Series random = trial.random();
    double cheap = Math.min(MOST_TRIAL, share.drawsIn(TRIAL_WORK) / random.term().draws());
    return Math.max(
        (double) Math.max(LEAST_TRIAL, random.count()), Math.min(cheap, TRIAL_PART * trial.need));
  }

  private boolean isDue(Trial trial) {
    Series random = trial.random();
    boolean worth =
        switch (wish) {
          case RANDOM -> false;
          case QUASI -> 2 * trial.need >= LEAST_TRIAL;
          case AUTO ->
              trial.need >= NEED_OVER_TRIAL * size(trial)
                  && trial.need > PRICE * trial.search
                  && trial.need * random.term().draws() >= LEAST_DRAWS;
        };
    return worth
        && !random.isQuasi()
        && trial.need >= RETRY_GROWTH * needWhenTried.getOrDefault(random, 0.0)
        && random.term().shape(random.model()).fits(random.model().lanes());
  }

  private void add(Trial trial, Series terminal, Round round) {
    Series random = trial.random();
    double allowance = share.drawsForTrials(taken) - round.draws();
    if (!Samples.of(random).isSettled()) {
      // Its next round would make a trial dear, so it first looks whether a few more samples do.
      long more = random.layout().roundUp(SETTLING_GROWTH * random.count());
      if (more <= Math.min(MOST_TRIAL, trial.need / NEED_OVER_TRIAL)
          && random.drawsUpTo(more) <= allowance) {
        round.extend(random, more);
      }
      return;
    }
    Series plain = random.on(Points.PLAIN);
    long count = plain.layout().roundUp((long) size(trial));
    if (2 * plain.drawsUpTo(count) <= allowance) {
      double needed = trial.need * random.term().draws();
      searchAxis(
          terminal, Math.min(needed / NEED_OVER_TRIAL, allowance - 2 * plain.drawsUpTo(count)));
      kinds.forEach(kind -> trial.rivals.add(random.on(kind)));
      trial.rivals.forEach(rival -> round.extend(rival, count));
      needWhenTried.put(random, trial.need);
      trials.add(trial);
    }
  }

  /** That of the terminal term serves all series, whose paths feel g through the same sum. */
  private void searchAxis(Series terminal, double mostDraws) {
    Shape shape = terminal.term().shape(terminal.model());
    if (!searched
        && shape.rows() > 1
        && AxisSearch.leastDraws(shape, terminal.term().draws()) <= mostDraws) {
      searched = true;
      AxisSearch search = new AxisSearch(terminal.model());
      search.find(mostDraws).ifPresent(kinds::add);
      share.whole().charge(search.draws());
    }
  }

  /** Once the round of the trials is complete. */
  void adopt() {
    for (Trial trial : trials) {
      Series best =
          Collections.max(
              trial.rivals,
              Comparator.comparingDouble(
                  rival ->
                      Samples.of(rival).gain(trial.row)
                          * (trial.rivals.indexOf(rival) > 0 ? AXIS_BONUS : 1)));
      // A run that cannot meet its goal should still get as near as it can.
      double need =
          Math.min(trial.need, trial.random().count() + share.whole().left() / best.term().draws());
      double count =
          Math.max(
              trial.search * need / trial.need, Samples.of(best).countToMatch(trial.row, need));
      double random = need - trial.random().count();
      if (wish == MethodSpec.Sampling.QUASI || PRICE * (count - best.count()) < random) {
        trial.term.series.set(trial.place, best);
      }
    }
  }
}
