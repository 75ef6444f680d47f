package mlp.internal.estimate;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;

/** The draws that one realisation has spent, on whatever it has tried, against its budget. */
final class Ledger {
  final double budget;
  private final Set<Series> series = new LinkedHashSet<>();
  private long otherDraws;

  Ledger(MethodSpec method) {
    this.budget = method.maxDraws() / method.repeats();
  }

  /** Goes on once the round has been computed, however that ended. */
  <T> Progression<T> after(Round round, double laterDraws, Supplier<Progression<T>> next) {
    round.entries().forEach(entry -> series.add(entry.series()));
    return Progression.after(round, Math.max(0, laterDraws), next);
  }

  void add(long draws) {
    otherDraws += draws;
  }

  long spent() {
    return otherDraws + series.stream().mapToLong(Series::draws).sum();
  }

  double left() {
    return budget - spent();
  }
}
