package mlp.internal.transform.guide;

import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Tabulated;

/** One term of a guess, as a polynomial in (T − t, y₁, y₂) on each cell. */
final class SplineTable implements Tabulated {
  /** Tuned by timing: so few buckets hold a knot that the search in time seldom branches. */
  private static final int BUCKETS = 4096;

  /** The powers of y₁, and of y₂ if there is one. Those that a line lacks are 0. */
  private static final int POWERS = 4;

  /** The coefficients of a parabola in time. */
  private static final int PARABOLA = RadauGrid.STAGES + 1;

  /** Those of a cubic in y₁, each of which is a parabola. */
  private static final int CUBIC = POWERS * PARABOLA;

  private static final int BY_TIME = Tabulated.stride(0);
  private static final int BY_FIRST = Tabulated.stride(1);

  /** Marks a derivative that is not wanted. */
  private static final int NOWHERE = -1;

  private final double[] knots;
  private final Basis.Axis first;
  private final Basis.Axis second;

  /** Indexed [span][first cell][second cell][power of y₂][power of y₁][power of the time]. */
  private final double[] coefficients;

  private final int firstCells;
  private final int secondCells;
  private final int secondPowers;
  private final int size;
  private final double bucketsPerTime;

  /** No time in a bucket lies in an earlier span. */
  private final int[] spanOfBucket = new int[BUCKETS];

  /** The coefficients of this unknown start at {@code offset} in each of the fit's arrays. */
  SplineTable(Fit fit, Basis.Term term, int offset) {
    this.knots = fit.knots();
    this.first = term.first();
    this.second = term.second();
    this.firstCells = Math.max(1, first.cells());
    this.secondCells = Math.max(1, second.cells());
    this.secondPowers = second.powers() == 1 ? 1 : POWERS;
    this.size = secondPowers * CUBIC;
    this.coefficients = new double[(knots.length - 1) * firstCells * secondCells * size];
    this.bucketsPerTime = BUCKETS / knots[knots.length - 1];
    for (int bucket = 1; bucket < BUCKETS; bucket++) {
      spanOfBucket[bucket] = spanFrom(spanOfBucket[bucket - 1], (bucket - 0.5) / bucketsPerTime);
    }
    for (int cell = 0; cell < coefficients.length / size; cell++) {
      int span = cell / secondCells / firstCells;
      int row = cell / secondCells % firstCells;
      int column = cell % secondCells;
      for (int node = 0; node <= RadauGrid.STAGES; node++) {
        double[] values = fit.coefficients().get(RadauGrid.STAGES * span + node);
        for (int i = 0; i < first.live(); i++) {
          for (int j = 0; j < second.live(); j++) {
            double value = values[offset + term.index(row + i, column + j)];
            add(cell, value, RadauGrid.LAGRANGE[node], knots[span + 1] - knots[span], i, j);
          }
        }
      }
    }
  }

  /** Adds a multiple of one product of live functions and a parabola in time. */
  private void add(int cell, double value, double[] parabola, double length, int i, int j) {
    for (int p = 0; p < first.powers(); p++) {
      double along = value * first.piece(i, p);
      for (int q = 0; q < second.powers() && along != 0; q++) {
        double factor = along * second.piece(j, q);
        if (factor != 0) {
          int at = cell * size + q * CUBIC + p * PARABOLA;
          coefficients[at] += factor * parabola[0];
          coefficients[at + 1] += factor / length * parabola[1];
          coefficients[at + 2] += factor / length / length * parabola[2];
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
  public void derivativesAt(
      List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes) {
    int[] rows = new int[2 * BY_TIME];
    Arrays.fill(rows, NOWHERE);
    for (int row = 0; row < wanted.size(); row++) {
      rows[wanted.get(row)] = out + row * lanes;
    }
    if (secondPowers == 1) {
      curve(rows, cells, a, b, lanes);
    } else {
      surface(rows, cells, a, b, c, lanes);
    }
  }

  private int span(double remaining) {
    int bucket = Math.max(0, Math.min(BUCKETS - 1, (int) (remaining * bucketsPerTime)));
    return spanFrom(spanOfBucket[bucket], remaining);
  }

  /** The rows say where each derivative goes. */
  private void curve(int[] rows, double[] cells, int a, int b, int lanes) {
    double slope = first.slope();
    int orders = orders(rows, 0);
    int ordersOfRate = orders(rows, BY_TIME);
    for (int lane = 0; lane < lanes; lane++) {
      int span = span(cells[a + lane]);
      double time = cells[a + lane] - knots[span];
      int i = first.cell(cells[b + lane]);
      double v = first.place(cells[b + lane], i);
      int at = (span * firstCells + i) * CUBIC;
      if (orders > 0) {
        write(
            value(at, 0, time),
            value(at, 1, time),
            value(at, 2, time),
            value(at, 3, time),
            v,
            slope,
            cells,
            rows,
            0,
            BY_FIRST,
            lane);
      }
      if (ordersOfRate > 0) {
        write(
            rate(at, 0, time),
            rate(at, 1, time),
            rate(at, 2, time),
            rate(at, 3, time),
            v,
            slope,
            cells,
            rows,
            BY_TIME,
            BY_FIRST,
            lane);
      }
    }
  }

  private void surface(int[] rows, double[] cells, int a, int b, int c, int lanes) {
    double firstSlope = first.slope();
    double secondSlope = second.slope();
    int orders = orders(rows, 0);
    int ordersOfRate = orders(rows, BY_TIME);
    // For each derivative by the time and by y₁, a cubic in y₂ starts at that derivative's number.
    double[] cubics = new double[2 * BY_TIME];
    for (int lane = 0; lane < lanes; lane++) {
      int span = span(cells[a + lane]);
      double time = cells[a + lane] - knots[span];
      int i = first.cell(cells[b + lane]);
      int j = second.cell(cells[c + lane]);
      double v = first.place(cells[b + lane], i);
      double w = second.place(cells[c + lane], j);
      int at = ((span * firstCells + i) * secondCells + j) * POWERS * CUBIC;
      for (int q = 0; q < POWERS; q++, at += CUBIC) {
        keep(
            value(at, 0, time),
            value(at, 1, time),
            value(at, 2, time),
            value(at, 3, time),
            v,
            firstSlope,
            cubics,
            q,
            orders);
        if (ordersOfRate > 0) {
          keep(
              rate(at, 0, time),
              rate(at, 1, time),
              rate(at, 2, time),
              rate(at, 3, time),
              v,
              firstSlope,
              cubics,
              BY_TIME + q,
              ordersOfRate);
        }
      }
      for (int n = 0; n < orders * BY_FIRST; n += BY_FIRST) {
        write(
            cubics[n],
            cubics[n + 1],
            cubics[n + 2],
            cubics[n + 3],
            w,
            secondSlope,
            cells,
            rows,
            n,
            1,
            lane);
      }
      for (int n = BY_TIME; n < BY_TIME + ordersOfRate * BY_FIRST; n += BY_FIRST) {
        write(
            cubics[n],
            cubics[n + 1],
            cubics[n + 2],
            cubics[n + 3],
            w,
            secondSlope,
            cells,
            rows,
            n,
            1,
            lane);
      }
    }
  }

  /** How many orders by y₁ are needed, among the derivatives of one order by the time. */
  private static int orders(int[] rows, int from) {
    int orders = 0;
    for (int n = 0; n < BY_TIME; n++) {
      orders = rows[from + n] == NOWHERE ? orders : n / BY_FIRST + 1;
    }
    return orders;
  }

  /** The coefficient of a power in a cubic, at a time within its span. */
  private double value(int cubic, int power, double time) {
    int at = cubic + power * PARABOLA;
    return coefficients[at] + time * (coefficients[at + 1] + time * coefficients[at + 2]);
  }

  /** Its derivative by the time. */
  private double rate(int cubic, int power, double time) {
    int at = cubic + power * PARABOLA;
    double bend = time * coefficients[at + 2];
    return coefficients[at + 1] + bend + bend;
  }

  /**
   * Keeps the first derivatives of c₀ + c₁v + c₂v² + c₃v³ by y₁, along which v has this slope. The
   * coefficients come one by one, since the JIT does not always spare the allocation of a record.
   */
  private static void keep(
      double c0,
      double c1,
      double c2,
      double c3,
      double v,
      double slope,
      double[] out,
      int from,
      int orders) {
    double lead = c3 * v;
    double quadratic = c2 + lead;
    double linear = c1 + quadratic * v;
    out[from] = c0 + linear * v;
    if (orders > 1) {
      out[from + BY_FIRST] = slope * (linear + (quadratic + lead) * v);
    }
    if (orders > 2) {
      out[from + 2 * BY_FIRST] = 2 * slope * slope * (quadratic + 2 * lead);
    }
    if (orders > 3) {
      out[from + 3 * BY_FIRST] = 6 * slope * slope * slope * c3;
    }
  }

  /** The same for those that have a row. That of order k has the number from + k·stride. */
  private static void write(
      double c0,
      double c1,
      double c2,
      double c3,
      double v,
      double slope,
      double[] cells,
      int[] rows,
      int from,
      int stride,
      int lane) {
    double lead = c3 * v;
    double quadratic = c2 + lead;
    double linear = c1 + quadratic * v;
    if (rows[from] != NOWHERE) {
      cells[rows[from] + lane] = c0 + linear * v;
    }
    if (rows[from + stride] != NOWHERE) {
      cells[rows[from + stride] + lane] = slope * (linear + (quadratic + lead) * v);
    }
    if (rows[from + 2 * stride] != NOWHERE) {
      cells[rows[from + 2 * stride] + lane] = 2 * slope * slope * (quadratic + 2 * lead);
    }
    if (rows[from + 3 * stride] != NOWHERE) {
      cells[rows[from + 3 * stride] + lane] = 6 * slope * slope * slope * c3;
    }
  }
}
