package mlp.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Exercise;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.ProcessSpec;

/** Says in words what happens on a case's dates. */
final class Contract {
  private static final int SHOWN_DATES = 6;

  private Contract() {}

  static List<String> describe(CaseSpec spec, Dates dates) {
    List<String> lines = new ArrayList<>();
    String u = String.join(", ", spec.equation().unknowns());
    List<KeyValues> events = spec.process().events();
    for (int index = 0; index < events.size(); index++) {
      Integer own = index;
      List<Double> times =
          dates.calendar().entrySet().stream()
              .filter(date -> date.getValue().contains(own))
              .map(Map.Entry::getKey)
              .toList();
      KeyValues keys = events.get(index);
      List<String> parts = new ArrayList<>();
      if (keys.get(Key.PAY) != null) {
        parts.add("pays " + String.join(", ", keys.formulas(Key.PAY)));
      }
      keys.formulas(Key.STOP)
          .forEach(stop -> parts.add("ends the contract with the chance " + stop));
      if (keys.get(Key.NEW_X) instanceof Input move) {
        parts.add("moves x to " + Description.text(move));
      }
      lines.add(
          ProcessSpec.nameOfEvent(index) + ", " + on(times) + ": " + String.join("; ", parts));
    }
    Exercise exercise = dates.exercise();
    if (exercise != null) {
      NavigableSet<Double> times = exercise.times();
      lines.add(
          (exercise.holder() ? "the holder" : "the issuer")
              + " may exercise "
              + (times == null ? "at any time" : on(List.copyOf(times)))
              + (events.isEmpty() ? ": " : ", after a date's events: ")
              + (u + (exercise.holder() ? " ≥ " : " ≤ "))
              + String.join(", ", spec.process().values().formulas(Key.PAYOFF)));
    }
    return lines;
  }

  private static String on(List<Double> dates) {
    if (dates.isEmpty()) {
      return "on no date, since all are past";
    }
    List<String> shown =
        new ArrayList<>(dates.stream().limit(SHOWN_DATES).map(Figures::of).toList());
    if (dates.size() > SHOWN_DATES) {
      shown.set(SHOWN_DATES - 2, "...");
      shown.set(SHOWN_DATES - 1, Figures.of(dates.get(dates.size() - 1)));
    }
    return (dates.size() == 1 ? "at t = " : "on " + dates.size() + " dates, t = ")
        + String.join(", ", shown);
  }
}
