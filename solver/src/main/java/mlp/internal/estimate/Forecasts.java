package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.answer.Forecast;
import mlp.internal.block.Worker;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Term;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.Figures;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Request;
import org.jspecify.annotations.Nullable;

/** What a case will cost, but for its time, which the runner measures. */
public final class Forecasts {
  /** A block of a later term than these may take seconds. */
  private static final int TIMED_TERMS = 4;

  private final Problem problem;
  private final Model model;
  private final MethodSpec method;

  /** Of the pilot's series whose blocks are light, the one that will take the most draws. */
  private @Nullable Series dearest;

  public Forecasts(Problem problem) {
    this.problem = problem;
    this.model = problem.model();
    this.method = problem.spec().method();
  }

  /** Runs the pilot of a coupled case; a classic one needs no samples. */
  public Progression<Forecast> start() {
    if (model.known() != null) {
      return new Progression.Done<>(
          new Forecast(0, 0, 0, 0, 0, 1, form(), List.of(), List.of(), List.of(), List.of()));
    }
    if (method.scheme() == MethodSpec.Scheme.COUPLED) {
      Problem baseline = Transforms.baseline(problem);
      return new Race(problem, baseline, Transforms.candidates(problem, baseline), 0, true)
          .start()
          .then(p -> new Progression.Done<>(fromPilot(p)));
    }
    ClassicRun run = new ClassicRun(problem);
    List<Series> terms = run.terms(0);
    return new Progression.Done<>(
        forecast(
            terms.stream().map(SampledTerm::new).toList(),
            (index, series) -> run.count(index),
            run.draws(),
            run.samples(),
            List.of(),
            null));
  }

  /** A term that most of the time goes to, for measuring the pace, once the forecast is made. */
  public Series typicalTerm() {
    if (dearest != null) {
      return dearest.under(dearest.variant());
    }
    if (method.scheme() == MethodSpec.Scheme.CLASSIC) {
      List<Series> terms = new ClassicRun(problem).terms(0);
      return terms.get(Math.min(2, terms.size() - 1));
    }
    List<Series> terms = hierarchy(2);
    return terms.get(Math.min(1, terms.size() - 1));
  }

  /** The memory of one thread, at the deepest level that is sure to run. */
  public long bytesPerThread() {
    List<Series> terms =
        method.scheme() == MethodSpec.Scheme.CLASSIC
            ? new ClassicRun(problem).terms(0)
            : hierarchy(method.samples() == null ? 4 : method.samples());
    long bytes = Worker.bytes(model, terms.get(terms.size() - 1).term());
    if (!model.paths().hasGivenSteps()) {
      return model.hasAutomaticSteps() ? 4 * bytes : bytes;
    }
    // The error of given steps is measured on the first terms, with twice as many.
    Term measured = terms.get(Math.min(StepBias.TERMS, terms.size()) - 1).term();
    return Stream.of(Pairing.COARSE, Pairing.FINE)
        .mapToLong(pairing -> Worker.bytes(problem.model(pairing), measured))
        .reduce(bytes, Math::max);
  }

  private List<Series> hierarchy(int samples) {
    return new LevelHierarchy(0, samples, LevelHierarchy.terminal(problem, 0, true, 0)).bases();
  }

  private Forecast fromPilot(Realisation pilot) {
    List<String> warnings = new ArrayList<>(pilot.warnings());
    double draws = pilot.ending().hasEstimate() ? pilot.neededDraws() : Double.NaN;
    if (Double.isNaN(draws) && pilot.ending().status() != Status.OK) {
      warnings.add("the pilot cannot predict the cost: " + pilot.ending().message());
    } else if (draws > method.maxDraws()) {
      warnings.add(
          "the tolerance takes more than max_draws = "
              + Figures.rough(method.maxDraws())
              + ", so the run will end as tolerance-not-met");
    }
    Request request = Double.isNaN(draws) ? null : pilot.request();
    double most = 0;
    for (int index = 0; index < Math.min(TIMED_TERMS, pilot.terms().size()); index++) {
      List<Series> all = pilot.terms().get(index).series;
      for (int i = 0; i < all.size(); i++) {
        double own =
            (request == null ? all.get(i).count() : request.count(index, i))
                * all.get(i).term().draws();
        dearest = own > most ? all.get(i) : dearest;
        most = Math.max(most, own);
      }
    }
    return forecast(
        pilot.terms(),
        (index, series) ->
            request == null
                ? pilot.terms().get(index).series.get(series).count()
                : request.count(index, series),
        draws,
        pilot.m(),
        warnings,
        pilot);
  }

  private Forecast forecast(
      List<SampledTerm> terms,
      ToDoubleBiFunction<Integer, Integer> counts,
      double draws,
      int samples,
      List<String> warnings,
      @Nullable Realisation pilot) {
    int group = Math.min(method.repeats(), Estimation.groupSize(model));
    double affordable = draws > method.maxDraws() ? method.maxDraws() / draws : 1;
    Round round = new Round();
    List<Answer.Level> levels = new ArrayList<>();
    for (int index = 0; index < terms.size(); index++) {
      List<Series> all = terms.get(index).series;
      double termDraws = 0;
      for (int i = 0; i < all.size(); i++) {
        Series series = all.get(i);
        double count = counts.applyAsDouble(index, i);
        for (int repeat = 0; repeat < group; repeat++) {
          round.extend(series.under(series.variant()), (long) (count * affordable));
        }
        termDraws += Math.ceil(count) * method.repeats() * series.term().draws();
      }
      Series base = all.get(0);
      double scale = base.problem().model().scale();
      levels.add(
          new Answer.Level(
              Average.levelName(index),
              (long) (Math.ceil(counts.applyAsDouble(index, 0)) * method.repeats()),
              terms.get(index).mean(0) / scale,
              base.moments().variance(0) / scale / scale,
              (long) termDraws));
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
        Stream.concat(model.operator().warnings().stream(), warnings.stream()).toList(),
        pilot == null ? List.of() : pilot.reports(0),
        pilot == null ? List.of() : pilot.methods());
  }

  private String form() {
    return model.form().label();
  }
}
