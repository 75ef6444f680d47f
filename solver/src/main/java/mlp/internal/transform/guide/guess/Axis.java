package mlp.internal.transform.guide.guess;

import java.io.Serializable;
import mlp.internal.spec.Bytes;

/**
 * Even cells along one variable, with a quintic B-spline at each node and two beyond each end. The
 * gradient of R holds third derivatives, which a cubic would give to first order only. Past the
 * ends a spline goes on as a parabola, so that it keeps two derivatives.
 */
public record Axis(double low, double step, int cells) implements Serializable {
  /** The functions that reach a point. */
  public static final int LIVE = 6;

  /** Those beyond each end. */
  public static final int OUTER = 2;

  /** The value and three derivatives. */
  public static final int ORDERS = 4;

  /** The live functions as polynomials in the place within a cell, times 5!, lowest power first. */
  private static final double[][] PIECES = {
    {1, -5, 10, -10, 5, -1},
    {26, -50, 20, 20, -20, 5},
    {66, 0, -60, 0, 30, -10},
    {26, 50, 20, -20, -20, 10},
    {1, 5, 10, 10, 5, -5},
    {0, 0, 0, 0, 0, 1}
  };

  public static Axis between(double low, double high, int cells) {
    return new Axis(low, (high - low) / cells, cells);
  }

  public int functions() {
    return cells + 1 + 2 * OUTER;
  }

  public double node(int index) {
    return low + index * step;
  }

  /**
   * Writes each live function's derivatives at LIVE·order + function, and returns the first's
   * index.
   */
  public int evaluate(double y, double[] out) {
    double speed = 1 / step;
    double place = (y - low) * speed;
    int cell = Math.max(0, Math.min(cells - 1, (int) place));
    for (int i = 0; i < LIVE; i++) {
      double[] p = PIECES[i];
      derivatives(p[0], p[1], p[2], p[3], p[4], p[5], place - cell, speed, out, i, LIVE);
    }
    return cell;
  }

  /**
   * Of Σ p_k v^k / 5! by y, along which v has this speed. The coefficients come one by one, since
   * the JIT does not always spare the allocation of an array.
   */
  static void derivatives(
      double p0,
      double p1,
      double p2,
      double p3,
      double p4,
      double p5,
      double place,
      double speed,
      double[] out,
      int at,
      int stride) {
    double v = place < 0 ? 0 : place > 1 ? 1 : place;
    double beyond = place - v;
    double value = p0 + v * (p1 + v * (p2 + v * (p3 + v * (p4 + v * p5))));
    double first = p1 + v * (2 * p2 + v * (3 * p3 + v * (4 * p4 + v * 5 * p5)));
    double second = 2 * p2 + v * (6 * p3 + v * (12 * p4 + v * 20 * p5));
    double scale = 1 / 120.0;
    out[at] = scale * (value + beyond * (first + 0.5 * beyond * second));
    out[at + stride] = scale * speed * (first + beyond * second);
    out[at + 2 * stride] = scale * speed * speed * second;
    out[at + 3 * stride] =
        beyond == 0 ? scale * speed * speed * speed * (6 * p3 + v * (24 * p4 + v * 60 * p5)) : 0;
  }

  void write(Bytes.Writer out) {
    out.number(low).number(step).integer(cells);
  }

  static Axis read(Bytes.Reader in) {
    return new Axis(in.number(), in.number(), (int) in.integer());
  }
}
