package mlp.internal.transform.guide;

import mlp.internal.formula.Tabulated;

/** One term of a guess, as a polynomial in (T − t, y₁, y₂) on each cell. */
final class SplineTable implements Tabulated {
  private static final int BUCKETS = 512;

  /** The powers of y₁, and of y₂ if there is one. Those that a line lacks are 0. */
  private static final int POWERS = 4;

  private static final int PER_TIME = Tabulated.stride(0);

  private final double[] knots;
  private final Basis.Axis first;
  private final Basis.Axis second;

  /** Indexed [span][first cell][second cell][power of y₁][power of y₂][power of the time]. */
  private final double[] coefficients;

  private final int firstCells;
  private final int secondCells;
  private final int secondPowers;
  private final int size;
  private final double bucketsPerTime;
  private final int[] spanOfBucket = new int[BUCKETS];

  /** The coefficients of this unknown start at {@code offset} in each of the fit's arrays. */
  SplineTable(Fit fit, Basis.Term term, int offset) {
    this.knots = fit.knots();
    this.first = term.first();
    this.second = term.second();
    this.firstCells = Math.max(1, first.cells());
    this.secondCells = Math.max(1, second.cells());
    this.secondPowers = second.powers() == 1 ? 1 : POWERS;
    this.size = POWERS * secondPowers * (RadauGrid.STAGES + 1);
    this.coefficients = new double[(knots.length - 1) * firstCells * secondCells * size];
    this.bucketsPerTime = BUCKETS / knots[knots.length - 1];
    for (int bucket = 1; bucket < BUCKETS; bucket++) {
      spanOfBucket[bucket] = spanFrom(spanOfBucket[bucket - 1], (bucket - 0.5) / bucketsPerTime);
    }
    for (int cell = 0; cell < coefficients.length / size; cell++) {
      int span = cell / secondCells / firstCells;
      for (int node = 0; node <= RadauGrid.STAGES; node++) {
        double[] values = fit.coefficients().get(RadauGrid.STAGES * span + node);
        for (int i = 0; i < first.live(); i++) {
          for (int j = 0; j < second.live(); j++) {
            int index = term.index(cell / secondCells % firstCells + i, cell % secondCells + j);
            add(
                cell,
                values[offset + index],
                RadauGrid.LAGRANGE[node],
                knots[span + 1] - knots[span],
                i,
                j);
          }
        }
      }
    }
  }

  /** Adds a multiple of one product of live functions and a parabola in time. */
  private void add(int cell, double value, double[] parabola, double length, int i, int j) {
    for (int p = 0; p < first.powers(); p++) {
      for (int q = 0; q < second.powers(); q++) {
        double factor = value * first.piece(i, p) * second.piece(j, q);
        int next = cell * size + (p * secondPowers + q) * parabola.length;
        for (double inTime : parabola) {
          coefficients[next++] += factor * inTime;
          factor /= length;
        }
      }
    }
  }

  private int spanFrom(int least, double remaining) {
    int span = least;
    while (span + 2 < knots.length && remaining >= knots[span + 1]) {
      span++;
    }
    return span;
  }

  /** Only the operator differentiates by the time, and only once. */
  @Override
  public int degree(int argument) {
    return argument == 0 ? 1 : (argument == 1 ? first : second).powers() - 1;
  }

  @Override
  public void derivativesAt(double remaining, double y1, double y2, double[] out) {
    int span =
        spanFrom(
            spanOfBucket[Math.max(0, Math.min(BUCKETS - 1, (int) (remaining * bucketsPerTime)))],
            remaining);
    double time = remaining - knots[span];
    int i = first.cell(y1);
    int j = second.cell(y2);
    int next = ((span * firstCells + i) * secondCells + j) * size;
    int stride = secondPowers == 1 ? POWERS : 1;
    for (int place = 0; place < PER_TIME; place += stride, next += RadauGrid.STAGES + 1) {
      double bend = time * coefficients[next + 2];
      double chord = coefficients[next + 1] + bend;
      out[place] = coefficients[next] + time * chord;
      out[PER_TIME + place] = chord + bend;
    }
    for (int q = 0; q < secondPowers; q++) {
      differentiate(out, q, POWERS, first.place(y1, i), first.slope());
      differentiate(out, PER_TIME + q, POWERS, first.place(y1, i), first.slope());
    }
    for (int start = 0; secondPowers > 1 && start < 2 * PER_TIME; start += POWERS) {
      differentiate(out, start, 1, second.place(y2, j), second.slope());
    }
  }

  /** Replaces a cubic's coefficients by its value and derivatives; the place has this slope. */
  private static void differentiate(
      double[] cubic, int from, int stride, double place, double slope) {
    double top = cubic[from + 3 * stride];
    double lead = top * place;
    double quadratic = cubic[from + 2 * stride] + lead;
    double linear = cubic[from + stride] + quadratic * place;
    cubic[from] += linear * place;
    cubic[from + stride] = slope * (linear + (quadratic + lead) * place);
    cubic[from + 2 * stride] = 2 * slope * slope * (quadratic + 2 * lead);
    cubic[from + 3 * stride] = 6 * slope * slope * slope * top;
  }
}
