package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Expression;
import mlp.internal.model.Model;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Exercise;
import mlp.internal.operator.Operator;
import mlp.internal.operator.TimeFeatures;

/**
 * The times at which a path stops, from the point to T: every date, and steps between them if the
 * equation needs those. They are its <em>nodes</em>.
 */
record Schedule(double[] times) {
  /** Tuned: before any halving, no step is longer than the remaining time over this. */
  private static final int FIRST_STEPS = 8;

  /** A break point within this part of the horizon of a date is that date. */
  private static final double SAME = 1e-9;

  /** The nodes that every schedule has. */
  static double[] fixedTimes(Model model, boolean stepped) {
    Operator operator = model.operator();
    Dates dates = operator.dates();
    NavigableSet<Double> times = new TreeSet<>(dates.calendar().keySet());
    times.addAll(List.of(model.spec().t(), dates.horizon()));
    Exercise exercise = dates.exercise();
    List<Expression> formulas = new ArrayList<>(operator.formulas());
    if (exercise != null && exercise.times() != null) {
      times.addAll(exercise.times());
    } else if (exercise != null) {
      formulas.addAll(exercise.payoffs());
      PayoffDates.addTo(times, exercise, model);
    }
    if (stepped) {
      formulas.addAll(Driver.formulasOfTime(model));
      double margin = SAME * dates.horizon();
      for (double left :
          new TimeFeatures(formulas, model.timeline(), model.remaining()).stepBreaks()) {
        double t = dates.horizon() - left;
        if (times.subSet(t - margin, t + margin).isEmpty()) {
          times.add(t);
        }
      }
    }
    return times.stream().mapToDouble(Double::doubleValue).toArray();
  }

  static Schedule of(double[] fixed, boolean stepped, int halvings) {
    double longest = (fixed[fixed.length - 1] - fixed[0]) / FIRST_STEPS;
    DoubleStream.Builder times = DoubleStream.builder().add(fixed[0]);
    for (int j = 1; j < fixed.length; j++) {
      double length = fixed[j] - fixed[j - 1];
      int steps = stepped ? (int) Math.ceil(length / longest - SAME) << halvings : 1;
      for (int step = 1; step < steps; step++) {
        times.add(fixed[j - 1] + length * step / steps);
      }
      times.add(fixed[j]);
    }
    return new Schedule(times.build().toArray());
  }

  /** Also the index of the last node. */
  int steps() {
    return times.length - 1;
  }

  double duration(int step) {
    return times[step + 1] - times[step];
  }
}
