package mlp.internal.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;

/**
 * Finds the times about which a window may lie that no scan can see. What goes into a narrow pulse,
 * such as (t − c)/w or cos t, is gentle, and has a zero or an extreme at its centre.
 */
final class Centres {
  /** Derived: (2/3)^72 of two cells of a scan of 1,024 is below 1e-15 of the horizon. */
  private static final int ROUNDS = 72;

  /** Holds the least value of sign·|phase| in one row. */
  private static final class Bracket {
    final int row;
    final int sign;
    double low;
    double high;

    Bracket(int row, int sign, double low, double high) {
      this.row = row;
      this.sign = sign;
      this.low = low;
      this.high = high;
    }
  }

  private Centres() {}

  /** The local extremes of each phase's size that these rising times show, in no order. */
  static double[] of(TimeFormulas formulas, double[] times) {
    DoubleStream.Builder centres = DoubleStream.builder();
    for (Node phase : formulas.phases()) {
      Pointwise program = formulas.program(List.of(phase));
      List<Bracket> brackets = brackets(times, program.at(times));
      for (int round = 0; round < ROUNDS && !brackets.isEmpty(); round++) {
        narrow(program, brackets);
      }
      brackets.forEach(bracket -> centres.add((bracket.low + bracket.high) / 2));
    }
    return centres.build().toArray();
  }

  private static List<Bracket> brackets(double[] times, double[][] values) {
    List<Bracket> brackets = new ArrayList<>();
    int last = times.length - 1;
    for (int row = 0; row < values.length; row++) {
      for (int i = 0; i <= last; i++) {
        int before = Math.max(0, i - 1);
        int after = Math.min(last, i + 1);
        double rise = Math.abs(values[row][before]) - Math.abs(values[row][i]);
        double nextRise = Math.abs(values[row][after]) - Math.abs(values[row][i]);
        int sign = (int) Math.signum(rise + nextRise);
        if (sign != 0 && sign * rise >= 0 && sign * nextRise >= 0) {
          brackets.add(new Bracket(row, sign, times[before], times[after]));
        }
      }
    }
    return brackets;
  }

  /** Drops a third of each bracket. */
  private static void narrow(Pointwise program, List<Bracket> brackets) {
    double[] thirds = new double[2 * brackets.size()];
    for (int i = 0; i < thirds.length; i++) {
      Bracket bracket = brackets.get(i / 2);
      thirds[i] = bracket.low + (bracket.high - bracket.low) * (1 + i % 2) / 3;
    }
    double[][] values = program.at(thirds);
    for (int i = 0; i < thirds.length; i += 2) {
      Bracket bracket = brackets.get(i / 2);
      double[] own = values[bracket.row];
      if (bracket.sign * Math.abs(own[i]) < bracket.sign * Math.abs(own[i + 1])) {
        bracket.high = thirds[i + 1];
      } else {
        bracket.low = thirds[i];
      }
    }
  }
}
