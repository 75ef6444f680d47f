package mlp.internal.estimate;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Assessment;

/**
 * The draws of one realisation, which all runs of its {@link Race} share. <em>Work</em> is counted
 * in draws of an exact path in many dimensions, of which one core makes about 3e8 a second.
 */
final class Budget {
  /** Tuned: the goal is out of reach if its forecast is above this many times the budget. */
  private static final double OUT_OF_REACH = 10;

  /** Tuned: such a run stops after half a minute of work, or half of that with costly steps. */
  private static final double FUTILE_WORK = 1e10;

  private static final double FUTILE_COSTLY_WORK = 5e9;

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

  /** Tuned by timing: the work that a path takes whatever its dimension. */
  private static final double WORK_PER_PATH = 4;

  /** Tuned by timing: so many additions take as long as a draw. */
  private static final double ADDITIONS_PER_DRAW = 4;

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

  static double workPerDraw(Model model) {
    return 1
        + WORK_PER_PATH / model.dimension()
        + model.dynamics().stepWorkPerDraw() / ADDITIONS_PER_DRAW;
  }

  /** What one run may spend, in the turns that the race gives it. */
  final class Share {
    /** Whether the run only has to forecast its cost. */
    final boolean pilotOnly;

    private final Model model;
    private final boolean baseline;
    private final double workPerDraw;

    /** The forecast of further draws above which this turn ends. */
    private double turnLimit = Double.POSITIVE_INFINITY;

    private long spentByOthers;
    private long spentInEarlierTurns;

    /** The baseline is the run that needs no preparation. */
    Share(Model model, boolean baseline, boolean pilotOnly) {
      this.model = model;
      this.baseline = baseline;
      this.pilotOnly = pilotOnly;
      this.workPerDraw = workPerDraw(model);
    }

    Budget whole() {
      return Budget.this;
    }

    void beginTurn(double work) {
      turnLimit = work / workPerDraw;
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
      if (!now.converges()) {
        double limit = (baseline ? WITHOUT_FORECAST : 1) * turnLimit;
        return own() + nextPilotDraws > Math.min(limit, WITHOUT_FORECAST * total);
      }
      // Rivals take dearer time steps, so the baseline goes on if its steps are what limits it.
      boolean keeps = baseline && now.cause() == Assessment.Cause.STEPS && own() < total / 2;
      return now.remainingDraws() > (keeps ? OUT_OF_REACH * total : Math.min(turnLimit, left()));
    }

    /** What {@link #spent} may reach, if the goal is expected to need so many draws in all. */
    double limit(double needed) {
      boolean costly = model.has(Property.COSTLY_STEPS);
      double futile =
          draws(Math.max(costly ? FUTILE_COSTLY_WORK : FUTILE_WORK, total / FUTILE_DIVISOR));
      double allowed =
          pilotOnly
              ? FREE_DRAWS / (costly ? workPerDraw : 1)
              : needed > OUT_OF_REACH * total ? futile : total;
      return Math.min(total, spentByOthers + allowed);
    }

    /** A trial may be wasted, so it gets half of what is left, or of the futile work. */
    boolean affordsTrial(Round trial) {
      return trial.draws() <= Math.min(left(), draws(FUTILE_WORK)) / 2;
    }

    /** The draws of a round for its old series. They keep pace with those of any new ones. */
    double samplesBeside(double newDraws) {
      if (newDraws > 0) {
        return own() + newDraws;
      }
      return model.hasAutomaticSteps() ? STEPPED_GROWTH * own() : GROWTH * own() + FREE_DRAWS;
    }

    private double draws(double work) {
      return model.hasAutomaticSteps() ? work / workPerDraw : work;
    }
  }
}
