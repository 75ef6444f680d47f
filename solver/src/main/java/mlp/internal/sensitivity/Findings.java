package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.answer.Answer;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Wanted;
import mlp.internal.spec.CaseSpec;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of a case as its answers show them.
 *
 * @param unread the parameters that no formula reads
 */
record Findings(Wanted wanted, List<Group> groups, List<String> unread, long draws) {
  /** A warning names so many entries. */
  private static final int NAMED = 3;

  /** For answers that are not ok. */
  static List<Answer> none(CaseSpec spec, List<Answer> answers) {
    List<Answer.Sensitivity> nulls =
        Wanted.of(spec).names().stream().map(name -> entry(name, Figure.UNKNOWN)).toList();
    List<String> warning = List.of("there are no sensitivities, since the value is not ok");
    return answers.stream()
        .map(answer -> answer.withSensitivities(nulls, null, warning, 0))
        .toList();
  }

  List<Answer> addTo(List<Answer> answers) {
    String missed =
        wanted.hasGoal() ? missed(answers.stream().map(Answer::unknown).toList()) : null;
    return IntStream.range(0, answers.size())
        .mapToObj(k -> addTo(answers.get(k), k, missed))
        .toList();
  }

  private Answer addTo(Answer answer, int unknown, @Nullable String missed) {
    Map<String, Figure> figures = new HashMap<>();
    Map<String, List<String>> absent = new LinkedHashMap<>();
    List<String> unbounded = new ArrayList<>();
    for (Derivative derivative :
        groups.stream().flatMap(group -> group.members().stream()).toList()) {
      for (int entry = 0; entry < derivative.names.size(); entry++) {
        String name = derivative.names.get(entry);
        Figure figure = derivative.figure(entry, unknown);
        figures.put(name, figure);
        if (!Double.isFinite(figure.value())) {
          absent.computeIfAbsent(derivative.absence(), reason -> new ArrayList<>()).add(name);
        } else if (!Double.isFinite(figure.bound())) {
          unbounded.add(name);
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    absent.forEach(
        (reason, names) ->
            warnings.add("there is no sensitivity by " + some(names) + ": " + reason));
    if (!unbounded.isEmpty()) {
      warnings.add(
          "the sensitivity by "
              + some(unbounded)
              + " has no error bound, since its levels or steps are not known to shrink, or rare"
              + " samples carry it");
    }
    unread.forEach(
        name -> warnings.add("nothing reads the parameter " + name + ", so its sensitivity is 0"));
    List<Answer.Sensitivity> entries =
        wanted.names().stream()
            .map(name -> entry(name, figures.getOrDefault(name, Figure.UNKNOWN)))
            .toList();
    return answer.withSensitivities(entries, missed, warnings, draws);
  }

  private static Answer.Sensitivity entry(String name, Figure figure) {
    DoubleUnaryOperator known =
        number -> Double.isFinite(figure.value()) && Double.isFinite(number) ? number : Double.NaN;
    return new Answer.Sensitivity(
        name,
        known.applyAsDouble(figure.value() + 0.0),
        known.applyAsDouble(figure.error()),
        known.applyAsDouble(figure.bound()));
  }

  private static String some(List<String> names) {
    return names.size() <= NAMED + 1
        ? String.join("; ", names)
        : String.join("; ", names.subList(0, NAMED)) + " and " + (names.size() - NAMED) + " more";
  }

  /** The first entry that has missed its goal, and why; null if none has. */
  private @Nullable String missed(List<String> unknowns) {
    for (Group group : groups) {
      for (int k = 0; k < unknowns.size(); k++) {
        double tolerance =
            Math.max(
                wanted.absolute(),
                wanted.relative() * group.largest(k, figure -> Math.abs(figure.value())));
        for (Derivative member : group.members()) {
          for (int entry = 0; entry < member.names.size(); entry++) {
            if (member.misses(entry, k, tolerance)) {
              String subject =
                  "the sensitivity"
                      + (unknowns.size() > 1 ? " of " + unknowns.get(k) : "")
                      + " by "
                      + member.names.get(entry);
              return subject + " has missed its goal: " + cause(group, member, entry, k);
            }
          }
        }
      }
    }
    return null;
  }

  private String cause(Group group, Derivative member, int entry, int unknown) {
    String obstacle = member.obstacle();
    if (Double.isFinite(member.figure(entry, unknown).bound())
        && wanted.absolute() == 0
        && group.isNearZero(unknown)) {
      return "it is too small beside its noise for a relative tolerance; set"
          + " sensitivities.tolerance too";
    }
    return obstacle != null
        ? obstacle
        : "the width of its differences can get no smaller; loosen its tolerance";
  }
}
