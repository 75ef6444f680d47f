package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import mlp.Status;
import mlp.internal.estimate.Progression;
import mlp.internal.series.Errand;
import mlp.internal.series.Task;
import mlp.internal.spec.Figures;
import mlp.internal.spec.MethodSpec;

/** Asks the engine for the fits and the paths of one realisation, within its budget. */
final class Requests {
  /** Tuned: `plan` spends about so many nanoseconds before it forecasts. */
  private static final double PLANNING_WORK = 3e9;

  private static final String ENOUGH = "it has had its share of the work";

  private final MethodSpec method;
  private final boolean planning;
  private double budget;
  private double mostWork = Double.POSITIVE_INFINITY;

  // So far.
  double draws;
  double work;
  long blocks;
  double largestBlock;

  /** What the paths that are still needed would take; NaN until that is known. */
  double laterDraws = Double.NaN;

  double laterWork = Double.NaN;

  /** Why a run cannot go on. */
  record Stop(Status status, String message) {
    static Stop notMet(String message) {
      return new Stop(Status.TOLERANCE_NOT_MET, message);
    }
  }

  /** With {@code planning}, it stops once only more paths are needed. */
  Requests(MethodSpec method, boolean planning) {
    this.method = method;
    this.planning = planning;
    this.budget = method.maxDraws() / method.repeats();
  }

  /** Fits the series that have no rule, and gives each its first paths. */
  Progression<Optional<Stop>> pilots(List<PathSeries> all) {
    List<PathSeries> unfitted =
        all.stream()
            .filter(each -> each.rule() == null)
            .sorted(Comparator.comparingInt(each -> -each.plan.halvings()))
            .toList();
    List<Errand> fits =
        unfitted.stream().flatMap(each -> each.plan.fits().stream()).map(Errand::new).toList();
    Map<PathSeries, Double> counts = new LinkedHashMap<>();
    all.forEach(each -> counts.put(each, each.pilotCount()));
    double ofPaths =
        all.stream()
            .mapToDouble(each -> each.pilotCount() * each.plan.drawsOfPath())
            .reduce(0, Double::sum);
    double needed =
        ofPaths + fits.stream().mapToDouble(fit -> fit.task.draws()).reduce(0, Double::sum);
    if (planning && work > PLANNING_WORK) {
      return stopped("the plan ends here");
    } else if (work + all.stream().mapToDouble(PathSeries::workOfStart).reduce(0, Double::sum)
        > mostWork) {
      return stopped(ENOUGH);
    } else if (draws + needed > budget) {
      return stopped(
          "max_draws does not cover the next fit and its paths, which take "
              + Figures.rough(needed)
              + " draws; raise method.max_draws or loosen the tolerance");
    }
    return Progression.after(
        fits,
        ofPaths,
        () -> {
          Iterator<Errand> done = fits.iterator();
          for (PathSeries series : unfitted) {
            List<byte[]> rules = new ArrayList<>();
            while (rules.size() < series.plan.fits().size()) {
              Errand fit = done.next();
              byte[] rule = fit.result();
              if (rule == null) {
                return unfinished(fit);
              }
              count(fit.task);
              rules.add(rule);
            }
            series.follow(new Rule(rules));
          }
          return sample(counts, 0);
        });
  }

  /** The next round on the way to these counts. */
  Progression<Optional<Stop>> paths(PathCounts counts) {
    double moreDraws = counts.draws();
    laterDraws = moreDraws;
    laterWork = counts.work();
    if (planning) {
      return stopped("the plan ends here");
    } else if (work + laterWork > mostWork) {
      return stopped(ENOUGH);
    } else if (!Double.isFinite(moreDraws)) {
      return stopped("the value is too close to 0 for a relative tolerance; set method.tolerance");
    } else if (draws + moreDraws > budget) {
      return stopped(
          ("the tolerance would take about "
                  + Figures.rough(method.repeats() * (draws + moreDraws))
                  + " draws, and max_draws is ")
              + (Figures.rough(method.maxDraws())
                  + "; raise method.max_draws or loosen the tolerance"));
    }
    return sample(counts.nextRound(), moreDraws);
  }

  /** For a derivative: so many more draws, and so much work in all. */
  void allow(double moreDraws, double allWork) {
    budget = draws + moreDraws;
    mostWork = allWork;
  }

  private Progression<Optional<Stop>> sample(Map<PathSeries, Double> counts, double forecast) {
    Map<PathSeries, List<Errand>> errands = new LinkedHashMap<>();
    counts.forEach(
        (series, count) ->
            errands.put(series, series.blocksUpTo(count).stream().map(Errand::new).toList()));
    List<Errand> all = errands.values().stream().flatMap(List::stream).toList();
    double now = all.stream().mapToDouble(errand -> errand.task.draws()).reduce(0, Double::sum);
    return Progression.after(
        all,
        Math.max(0, forecast - now),
        () -> {
          for (Map.Entry<PathSeries, List<Errand>> own : errands.entrySet()) {
            for (Errand errand : own.getValue()) {
              byte[] result = errand.result();
              if (result == null) {
                return unfinished(errand);
              }
              count(errand.task);
              own.getKey().add((PathTask) errand.task, result);
              if (!own.getKey().isFinite()) {
                return failed(
                    "the bounds are not finite: f has left its domain, or the solution blows up;"
                        + " try clamp on u and du in f");
              }
            }
          }
          return new Progression.Done<>(Optional.empty());
        });
  }

  private void count(Task task) {
    draws += task.draws();
    work += task.work();
    blocks++;
    largestBlock = Math.max(largestBlock, task.draws());
  }

  private Progression<Optional<Stop>> unfinished(Errand errand) {
    String failure = errand.failure();
    return failure != null
        ? failed(failure)
        : stopped(
            "max_seconds = "
                + Figures.of(Objects.requireNonNull(method.maxSeconds()))
                + " ran out; raise method.max_seconds or loosen the tolerance");
  }

  private static Progression<Optional<Stop>> failed(String reason) {
    return new Progression.Done<>(Optional.of(new Stop(Status.FAILED, reason)));
  }

  private static Progression<Optional<Stop>> stopped(String message) {
    return new Progression.Done<>(Optional.of(Stop.notMet(message)));
  }
}
