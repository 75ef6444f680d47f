package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.answer.Forecast;
import mlp.internal.model.Model;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Round;
import mlp.internal.plan.Series;
import mlp.internal.plan.Worker;
import mlp.internal.spec.Figures;
import mlp.internal.spec.MethodSpec;

/** What a case will cost, but for its time, which the runner measures. */
public final class Forecasts {
  private final Problem problem;
  private final Model model;
  private final MethodSpec method;

  public Forecasts(Problem problem) {
    this.problem = problem;
    this.model = problem.model();
    this.method = problem.spec().method();
  }

  /** Runs the pilot of a coupled case; a classic one needs no samples. */
  public Progression<Forecast> start() {
    if (model.remaining() == 0) {
      return new Progression.Done<>(new Forecast(0, 0, 0, 0, 0, 1, form(), List.of(), List.of()));
    }
    if (method.scheme() == MethodSpec.Scheme.COUPLED) {
      return new AdaptiveRun(problem, 0, true)
          .start()
          .then(p -> new Progression.Done<>(fromPilot(p)));
    }
    ClassicRun run = new ClassicRun(problem);
    List<Series> terms = run.terms(0);
    double[] counts = IntStream.range(0, terms.size()).mapToDouble(run::count).toArray();
    return new Progression.Done<>(forecast(terms, counts, run.draws(), run.samples(), List.of()));
  }

  /** A term that most of the time goes to, for measuring the pace. */
  public Series typicalTerm() {
    if (method.scheme() == MethodSpec.Scheme.CLASSIC) {
      List<Series> terms = new ClassicRun(problem).terms(0);
      return terms.get(Math.min(2, terms.size() - 1));
    }
    List<Series> terms = ladder(2);
    return terms.get(Math.min(1, terms.size() - 1));
  }

  /** The memory of one thread, at the deepest level that is sure to run. */
  public long bytesPerThread() {
    List<Series> terms =
        method.scheme() == MethodSpec.Scheme.CLASSIC
            ? new ClassicRun(problem).terms(0)
            : ladder(method.samples() == null ? 4 : method.samples());
    long bytes = Worker.bytes(model, terms.get(terms.size() - 1).term());
    // The error of the steps is measured on paths of twice as many.
    return model.dynamics().isExact() ? bytes : 2 * bytes;
  }

  private List<Series> ladder(int samples) {
    return new Ladder(problem, 0, samples, Ladder.terminal(problem, 0, true)).terms;
  }

  private Forecast fromPilot(Realisation pilot) {
    List<String> warnings = new ArrayList<>(pilot.warnings());
    double draws = pilot.neededDraws();
    if (Double.isNaN(draws) && pilot.ending().status() != Status.OK) {
      warnings.add("the pilot cannot predict the cost: " + pilot.ending().message());
    } else if (draws > method.maxDraws()) {
      warnings.add(
          "the tolerance takes more than max_draws = "
              + Figures.rough(method.maxDraws())
              + ", so the run will end as tolerance-not-met");
    }
    double[] counts =
        Double.isNaN(draws)
            ? pilot.terms().stream().mapToDouble(Series::count).toArray()
            : pilot.wantedCounts();
    return forecast(pilot.terms(), counts, draws, pilot.samples(), warnings);
  }

  private Forecast forecast(
      List<Series> terms, double[] counts, double draws, int samples, List<String> warnings) {
    int group = Math.min(method.repeats(), Estimation.groupSize(model));
    double affordable = draws > method.maxDraws() ? method.maxDraws() / draws : 1;
    Round round = new Round();
    List<Answer.Level> levels = new ArrayList<>();
    for (int index = 0; index < terms.size(); index++) {
      Series term = terms.get(index);
      for (int repeat = 0; repeat < group; repeat++) {
        round.extend(term.under(problem, term.variant()), (long) (counts[index] * affordable));
      }
      double all = Math.ceil(counts[index]) * method.repeats();
      levels.add(
          new Answer.Level(
              Average.levelName(index),
              (long) all,
              term.count() == 0 ? Double.NaN : term.moments().mean()[0],
              term.moments().variance(0),
              (long) (all * term.term().draws())));
    }
    DoubleSummaryStatistics pieces = new DoubleSummaryStatistics();
    round.entries().forEach(e -> round.open(e).forEachLeaf(leaf -> pieces.accept(leaf.draws())));
    return new Forecast(
        draws,
        pieces.getCount() / group * method.repeats(),
        Math.max(0, pieces.getMax()),
        Double.NaN,
        bytesPerThread(),
        samples,
        form(),
        levels,
        Stream.concat(model.dynamics().warnings().stream(), warnings.stream()).toList());
  }

  private String form() {
    return model.pathwise() ? "pathwise" : "weight";
  }
}
