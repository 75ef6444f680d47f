package mlp.internal.guide;

import java.util.Objects;
import mlp.internal.formula.Tabulated;
import org.jspecify.annotations.Nullable;

/** One term of a guess, or a derivative of it, as polynomials in (T − t, y₁, y₂) on each cell. */
final class SplineTable implements Tabulated {
  private static final int BUCKETS = 256;

  private final double[] knots;
  private final Basis.Axis first;
  private final Basis.Axis second;

  /** How many powers of each argument are left. */
  private final int[] powers;

  /** Indexed [slab][first cell][second cell][power of each argument]. */
  private final double[] coefficients;

  private final int firstCells;
  private final int secondCells;
  private final int size;
  private final double bucketsPerTime;
  private final int[] slabOfBucket = new int[BUCKETS];
  private final @Nullable SplineTable[] derivatives = new SplineTable[3];

  /** The table that this one is a derivative of, by its last argument that was differentiated. */
  private final @Nullable SplineTable parent;

  private final int lastArgument;

  private SplineTable(
      double[] knots,
      Basis.Axis first,
      Basis.Axis second,
      int[] powers,
      @Nullable SplineTable parent,
      int lastArgument) {
    this.knots = knots;
    this.first = first;
    this.second = second;
    this.powers = powers;
    this.parent = parent;
    this.lastArgument = lastArgument;
    this.firstCells = Math.max(1, first.cells());
    this.secondCells = Math.max(1, second.cells());
    this.size = powers[0] * powers[1] * powers[2];
    this.coefficients = new double[(knots.length - 1) * firstCells * secondCells * size];
    this.bucketsPerTime = BUCKETS / knots[knots.length - 1];
    for (int bucket = 1; bucket < BUCKETS; bucket++) {
      slabOfBucket[bucket] = slabFrom(slabOfBucket[bucket - 1], (bucket - 0.5) / bucketsPerTime);
    }
  }

  /** The coefficients of this unknown start at {@code offset} in each of the fit's arrays. */
  static SplineTable of(Fit fit, Basis.Term term, int offset) {
    Basis.Axis first = term.first();
    Basis.Axis second = term.second();
    SplineTable table =
        new SplineTable(
            fit.knots(),
            first,
            second,
            new int[] {Slabs.STAGES + 1, first.powers(), second.powers()},
            null,
            0);
    for (int cell = 0; cell < table.coefficients.length / table.size; cell++) {
      int slab = cell / table.secondCells / table.firstCells;
      double length = fit.knots()[slab + 1] - fit.knots()[slab];
      for (int node = 0; node <= Slabs.STAGES; node++) {
        double[] values = fit.coefficients().get(Slabs.STAGES * slab + node);
        for (int live = 0; live < first.live() * second.live(); live++) {
          int i = live / second.live();
          int j = live % second.live();
          double value =
              values[
                  offset
                      + term.index(
                          cell / table.secondCells % table.firstCells + i,
                          cell % table.secondCells + j)];
          int next = cell * table.size;
          for (double inTime : Slabs.LAGRANGE[node]) {
            for (int p = 0; p < first.powers(); p++) {
              for (int q = 0; q < second.powers(); q++) {
                table.coefficients[next++] +=
                    value * inTime * first.piece(i, p) * second.piece(j, q);
              }
            }
            value /= length;
          }
        }
      }
    }
    return table;
  }

  private int slabFrom(int least, double remaining) {
    int slab = least;
    while (slab + 2 < knots.length && remaining >= knots[slab + 1]) {
      slab++;
    }
    return slab;
  }

  @Override
  public double at(double remaining, double y1, double y2) {
    int slab =
        slabFrom(
            slabOfBucket[Math.max(0, Math.min(BUCKETS - 1, (int) (remaining * bucketsPerTime)))],
            remaining);
    int i = first.cell(y1);
    int j = second.cell(y2);
    double a = remaining - knots[slab];
    double b = first.place(y1, i);
    double c = second.place(y2, j);
    int next = ((slab * firstCells + i) * secondCells + j + 1) * size;
    double sum = 0;
    for (int p = 0; p < powers[0]; p++) {
      double inFirst = 0;
      for (int q = 0; q < powers[1]; q++) {
        double inSecond = coefficients[--next];
        for (int r = 1; r < powers[2]; r++) {
          inSecond = inSecond * c + coefficients[--next];
        }
        inFirst = inFirst * b + inSecond;
      }
      sum = sum * a + inFirst;
    }
    return sum;
  }

  /** Derivatives are taken in the order of the arguments, so that mixed ones are one table. */
  @Override
  public @Nullable SplineTable derivative(int argument) {
    if (powers[argument] == 1) {
      return null;
    }
    if (parent != null && argument < lastArgument) {
      return Objects.requireNonNull(parent.derivative(argument)).derivative(lastArgument);
    }
    if (derivatives[argument] == null) {
      int[] fewer = powers.clone();
      fewer[argument]--;
      SplineTable slope = new SplineTable(knots, first, second, fewer, this, argument);
      int stride = argument == 0 ? powers[1] * powers[2] : argument == 1 ? powers[2] : 1;
      double unit = argument == 0 ? 1 : (argument == 1 ? first : second).slope();
      for (int from = 0, to = 0; from < coefficients.length; from++) {
        int power = from / stride % powers[argument];
        if (power > 0) {
          slope.coefficients[to++] = unit * power * coefficients[from];
        }
      }
      derivatives[argument] = slope;
    }
    return derivatives[argument];
  }
}
