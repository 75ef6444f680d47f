package mlp.app.internal.output.statistics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Header;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/**
 * Errors against a reference per case, how fast they fall with the cost, and how the cost grows
 * with the dimension.
 *
 * @param along the swept keys that control accuracy; each combination of the others is one curve
 */
public record Study(
    Sequence<StudyRow> rows, List<String> along, List<Rate> rates, List<Growth> growth) {
  public static final String DIMENSION = "equation.dimension";

  /** The keys that trade work for accuracy. If several are swept, curves run along the first. */
  private static final List<String> ACCURACY_KEYS =
      List.of(
          "method.levels",
          "method.tolerance",
          "method.relative_tolerance",
          "method.gradient_tolerance",
          "method.samples",
          "method.max_draws",
          "method.max_seconds");

  /** The L^p error of the "value" or the "gradient", along one group of cases. */
  public record Curve(Map<String, Object> group, String unknown, String quantity, double p) {}

  /** A curve's error against its draws and against its seconds. */
  public record Rate(Curve curve, LogLogFit draws, LogLogFit seconds) {}

  /** A group's draws and seconds against the dimension. */
  public record Growth(Map<String, Object> group, LogLogFit draws, LogLogFit seconds) {}

  /** Null for a run with neither a reference nor a sweep over the dimension. */
  public static @Nullable Study of(Header header, Sequence<Entry> entries, Outline outline) {
    boolean overDimension = outline.keys().contains(DIMENSION);
    if (!outline.hasReference() && !overDimension) {
      return null;
    }
    Sequence<StudyRow> rows = StudyRow.of(header, entries, outline);
    List<String> swept = ACCURACY_KEYS.stream().filter(outline.keys()::contains).toList();
    List<String> along = swept.stream().limit(1).toList();
    List<Rate> rates = rates(rows, along);
    if (rates.isEmpty() && swept.size() > 1) {
      // The keys move together, as n and m do in a table of cases with n = m.
      along = swept;
      rates = rates(rows, along);
    }
    return new Study(rows, along, rates, overDimension ? growth(rows, outline) : List.of());
  }

  private static List<Rate> rates(Sequence<StudyRow> rows, List<String> along) {
    if (along.isEmpty()) {
      return List.of();
    }
    Map<Curve, Rate> rates = new LinkedHashMap<>();
    rows.forEach(
        row -> {
          Map<String, Object> group = row.groupAlong(along);
          for (Answer.Norm norm : row.errors()) {
            add(rates, new Curve(group, row.unknown(), "value", norm.p()), row, norm.value());
            add(rates, new Curve(group, row.unknown(), "gradient", norm.p()), row, norm.gradient());
          }
        });
    return rates.values().stream().filter(rate -> !Double.isNaN(rate.draws.slope())).toList();
  }

  private static void add(Map<Curve, Rate> rates, Curve curve, StudyRow row, double error) {
    Rate rate = rates.computeIfAbsent(curve, c -> new Rate(c, new LogLogFit(), new LogLogFit()));
    rate.draws.add(row.draws(), error);
    rate.seconds.add(row.seconds(), error);
  }

  private static List<Growth> growth(Sequence<StudyRow> rows, Outline outline) {
    Map<Map<String, Object>, Growth> groups = new LinkedHashMap<>();
    rows.forEach(
        row -> {
          // A case that stopped short would make the cost look as if it had stopped growing.
          if (row.status() == Status.OK
              && outline.isFirstUnknown(row.unknown())
              && row.caseKeys().get(DIMENSION) instanceof Number dimension) {
            Growth growth =
                groups.computeIfAbsent(
                    row.groupAlong(List.of(DIMENSION)),
                    group -> new Growth(group, new LogLogFit(), new LogLogFit()));
            growth.draws.add(dimension.doubleValue(), row.draws());
            growth.seconds.add(dimension.doubleValue(), row.seconds());
          }
        });
    return groups.values().stream().filter(group -> !Double.isNaN(group.draws.slope())).toList();
  }
}
