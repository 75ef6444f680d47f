package mlp.app.internal.output.statistics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Header;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.internal.answer.Answer;

/**
 * One unknown of one case, over all the points.
 *
 * @param status the worst among the points
 * @param draws of one realisation at one point, on average; the seconds likewise
 * @param errors the largest over the points; NaN if any point has none
 */
public record StudyRow(
    Map<String, Object> caseKeys,
    String unknown,
    Status status,
    int points,
    double draws,
    double seconds,
    List<Answer.Norm> errors) {

  /** Merges the points of each case. Every row has one error for each p of the run. */
  public static Sequence<StudyRow> of(Header header, Sequence<Entry> entries, Outline outline) {
    List<Double> norms = outline.norms();
    return action -> {
      Map<String, StudyRow> open = new LinkedHashMap<>();
      entries.forEach(
          entry -> {
            StudyRow earlier = open.get(entry.answer().unknown());
            // Point 1 starts a case even if a sweep names the same values twice.
            if (earlier != null
                && (entry.point() == 1 || !earlier.caseKeys.equals(entry.caseKeys()))) {
              open.values().forEach(action);
              open.clear();
            }
            open.merge(entry.answer().unknown(), ofPoint(header, entry, norms), StudyRow::merge);
          });
      open.values().forEach(action);
    };
  }

  private static StudyRow ofPoint(Header header, Entry entry, List<Double> norms) {
    Answer answer = entry.answer();
    double repeats =
        header.setting(entry.caseKeys(), "method", "repeats") instanceof Number number
            ? number.doubleValue()
            : 1;
    return new StudyRow(
        entry.caseKeys(),
        answer.unknown(),
        answer.status(),
        1,
        (double) answer.draws() / repeats,
        answer.seconds() / repeats,
        norms.stream().map(entry::norm).toList());
  }

  private StudyRow merge(StudyRow other) {
    int both = points + other.points;
    return new StudyRow(
        caseKeys,
        unknown,
        status.compareTo(other.status) >= 0 ? status : other.status,
        both,
        draws + (other.draws - draws) * other.points / both,
        seconds + (other.seconds - seconds) * other.points / both,
        IntStream.range(0, errors.size())
            .mapToObj(i -> larger(errors.get(i), other.errors.get(i)))
            .toList());
  }

  private static Answer.Norm larger(Answer.Norm a, Answer.Norm b) {
    return new Answer.Norm(
        a.p(), Math.max(a.value(), b.value()), Math.max(a.gradient(), b.gradient()));
  }

  /** The keys that stay fixed along a curve. */
  Map<String, Object> groupAlong(List<String> along) {
    Map<String, Object> group = new LinkedHashMap<>(caseKeys);
    along.forEach(group::remove);
    return group;
  }
}
