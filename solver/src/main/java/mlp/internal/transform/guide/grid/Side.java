package mlp.internal.transform.guide.grid;

import java.util.List;
import mlp.internal.formula.Interval;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.transform.guide.guess.Axis;

/**
 * One direction of a grid: its range, and what holds at each end.
 *
 * @param first the condition at the lower end
 */
record Side(double low, double high, End first, End last) {
  /** Tuned: a range that paths have shown is widened by this part, at each open end. */
  private static final double MARGIN = 0.08;

  /** Each gives the values beyond the end from those within, to differences and splines alike. */
  enum End {
    /** The values are odd about the end's, so the guess goes on as a line. */
    OPEN,
    /** The end takes the wall's value, and the values go on as a cubic. */
    ABSORBING,
    /** The values are even about the wall, and such a spline has no flux at all. */
    REFLECTING;

    void extend(double[] u, int end, int inward) {
      for (int n = 1; n <= Axis.OUTER; n++) {
        int at = end - n * inward;
        u[at] =
            switch (this) {
              case OPEN -> 2 * u[end] - u[end + n * inward];
              case ABSORBING ->
                  4 * (u[at + inward] + u[at + 3 * inward])
                      - 6 * u[at + 2 * inward]
                      - u[at + 4 * inward];
              case REFLECTING -> u[end + n * inward];
            };
      }
    }
  }

  /** Of a feature that may take no value beyond those seen. */
  static Side within(Interval seen) {
    return new Side(seen.low(), seen.high(), End.OPEN, End.OPEN);
  }

  static Side around(Interval seen) {
    double margin = MARGIN * (seen.high() - seen.low());
    return new Side(seen.low() - margin, seen.high() + margin, End.OPEN, End.OPEN);
  }

  /** It ends at the absorbing walls that it reaches, and at each reflecting one, however far. */
  Side walled(Boundary walls, int coordinate) {
    Side side = this;
    for (End kind : List.of(End.ABSORBING, End.REFLECTING)) {
      Box box = kind == End.ABSORBING ? walls.absorbing() : walls.reflecting();
      double lower = box == null ? Double.NaN : box.wall(coordinate, false);
      double upper = box == null ? Double.NaN : box.wall(coordinate, true);
      if (lower >= (kind == End.ABSORBING ? low : Double.NEGATIVE_INFINITY)) {
        side = new Side(lower, side.high, kind, side.last);
      }
      if (upper <= (kind == End.ABSORBING ? high : Double.POSITIVE_INFINITY)) {
        side = new Side(side.low, upper, side.first, kind);
      }
    }
    return side;
  }

  Axis axis(int cells) {
    return Axis.between(low, high, cells);
  }
}
