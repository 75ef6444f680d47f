package mlp.internal.estimate;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import mlp.internal.model.Model;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Assessment;

/** The draws of one realisation, which all runs of its {@link Race} share. */
final class Budget {
  /** Tuned: the goal is out of reach if its forecast is above this many times the budget. */
  private static final double OUT_OF_REACH = 10;

  /** Tuned: such a run stops after half a minute: so many exact draws, or as much {@link Work}. */
  private static final double FUTILE_DRAWS = 1e10;

  private static final double WORK_OF_EXACT_DRAW = 3;

  /** Tuned: or at the budget over this, if that is more, so that a larger budget still helps. */
  private static final double FUTILE_DIVISOR = 100;

  /** Tuned: a fraction of a second. Any exact round may add this, and it limits a forecast. */
  private static final double FREE_DRAWS = 1e8;

  /** Tuned: beyond that, a round takes so many times all before it, so a wrong plan shows. */
  private static final double GROWTH = 64;

  /** Tuned: the same under automatic steps, whose plans change with each halving. */
  private static final double STEPPED_GROWTH = 2;

  /** Tuned: a run with no cost forecast yields after this part of the budget. */
  private static final double WITHOUT_FORECAST = 1.0 / 16;

  /** Tuned: early forecasts of steps run high, so a run first spends this part of its turn. */
  private static final double GRACE = 1.0 / 4;

  /** Tuned: the part of a turn for trials of other points, which is lost if a rival then wins. */
  private static final double TRIALS_OF_TURN = 1.0 / 16;

  final double total;
  private final Set<Series> series = new LinkedHashSet<>();
  private long otherDraws;

  Budget(MethodSpec method) {
    this.total = method.maxDraws() / method.repeats();
  }

  /** Charges a round, and goes on once it has been computed, however that ended. */
  <T> Progression<T> after(Round round, double laterDraws, Supplier<Progression<T>> next) {
    round.entries().forEach(entry -> series.add(entry.series()));
    return Progression.after(round, Math.max(0, laterDraws), next);
  }

  void charge(long draws) {
    otherDraws += draws;
  }

  long spent() {
    return otherDraws + series.stream().mapToLong(Series::draws).sum();
  }

  double left() {
    return total - spent();
  }

  /** What one run may spend, in the turns that the race gives it. */
  final class Share {
    /** Whether the run only has to forecast its cost. */
    private final boolean pilotOnly;

    private final Model model;
    private final boolean baseline;
    private double workPerDraw;

    /** The forecast of further work above which this turn ends. */
    private double turnLimit = Double.POSITIVE_INFINITY;

    private long spentByOthers;
    private long spentInEarlierTurns;

    /** The baseline is the run that needs no preparation. */
    Share(Model model, boolean baseline, boolean pilotOnly) {
      this.model = model;
      this.baseline = baseline;
      this.pilotOnly = pilotOnly;
      setMirrored(true);
    }

    void setMirrored(boolean mirrored) {
      workPerDraw = Work.perDraw(model, mirrored);
    }

    Budget whole() {
      return Budget.this;
    }

    void beginTurn(double work) {
      turnLimit = work;
      spentByOthers = spent() - spentInEarlierTurns;
    }

    void endTurn() {
      spentInEarlierTurns = own();
    }

    private long own() {
      return spent() - spentByOthers;
    }

    boolean hasRivals() {
      return turnLimit < Double.POSITIVE_INFINITY;
    }

    /** Says whether another run should get a turn before this one draws more. */
    boolean mustYield(Assessment now, double nextPilotDraws) {
      double turn = turnLimit / workPerDraw;
      if (!now.converges()) {
        double limit = (baseline ? WITHOUT_FORECAST : 1) * turn;
        return own() + nextPilotDraws > Math.min(limit, WITHOUT_FORECAST * total);
      }
      // Rivals take dearer time steps, so the baseline goes on if its steps are what limits it.
      boolean keeps =
          baseline && now.cause() == Assessment.Cause.STEPS && own() < Math.min(turn, total / 2);
      boolean early =
          baseline && model.hasAutomaticSteps() && own() < GRACE * Math.min(turn, total);
      return now.remainingDraws()
          > (keeps || early ? OUT_OF_REACH * total : Math.min(turn, left()));
    }

    /** What {@link #spent} may reach, if the goal is expected to need so many draws in all. */
    double limit(double needed) {
      double futile = draws(Math.max(FUTILE_DRAWS, total / FUTILE_DIVISOR));
      double allowed =
          pilotOnly ? draws(pilotDraws()) : needed > OUT_OF_REACH * total ? futile : total;
      return Math.min(total, spentByOthers + allowed);
    }

    /** A trial may be wasted, so it gets half of what is left, or of the futile work. */
    boolean affordsTrial(Round trial) {
      return trial.draws() <= Math.min(left(), draws(FUTILE_DRAWS)) / 2;
    }

    /** What trials of other points may still take. They get half of a forecast or of the rest. */
    double drawsForTrials(double taken) {
      return Math.min(
          TRIALS_OF_TURN * drawsIn(turnLimit) - taken,
          Math.min(limit(0) - spent(), draws(FUTILE_DRAWS)) / 2);
    }

    double drawsIn(double work) {
      return work / workPerDraw;
    }

    /** The draws of a round for its old series. They keep pace with those of any new ones. */
    double samplesBeside(double newDraws) {
      if (newDraws > 0) {
        return own() + newDraws;
      }
      return model.hasAutomaticSteps() ? STEPPED_GROWTH * own() : GROWTH * own() + FREE_DRAWS;
    }

    /** Says whether a round may add samples. A forecast of steps needs some. */
    boolean addsSamples() {
      return !pilotOnly || model.hasAutomaticSteps();
    }

    private double pilotDraws() {
      return (model.hasAutomaticSteps() ? STEPPED_GROWTH : 1) * FREE_DRAWS;
    }

    /** Its draws that take as long as so many exact ones. */
    private double draws(double exact) {
      return model.hasAutomaticSteps() ? exact * WORK_OF_EXACT_DRAW / workPerDraw : exact;
    }
  }
}
