package mlp.internal.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import mlp.internal.kernel.Elementary;

/**
 * One law for the {@link Latent} numbers of a path. Standard normal numbers z become shift + R D z,
 * where D is diagonal and R stretches one axis. Each clock rings at a multiple of its rate. A
 * normal mark is shifted, and a uniform one is raised to a power, which multiplies an exponential
 * one. A {@link Cut} may stand in place of the shift and the scales.
 */
public final class Lean {
  /**
   * What it does to the leading normals of a path over the whole time.
   *
   * @param axis a unit vector, or zeros
   * @param pinned whether a shorter path ends at the same place; otherwise it gets its part of the
   *     way, as the start of a longer one would
   */
  public record Gaussian(
      double[] shift, double[] scales, double[] axis, double stretch, boolean pinned) {
    public static Gaussian standard(int normals) {
      return new Gaussian(new double[normals], ones(normals), new double[normals], 1, false);
    }
  }

  public final Latent layout;
  public final Gaussian normals;

  /** It acts on paths over the whole time alone. */
  public final Cut cut;

  /** For each clock, the factor of its rate. */
  public final double[] rates;

  /** The shift of each normal mark, and the power of each other. */
  public final double[] marks;

  /** The normals that it changes, which are few where an event reads few coordinates. */
  private final int[] support;

  private final boolean scaled;
  private final double logVolume;
  private final double[] logRates;
  private final double[] logMarks;

  public Lean(Latent layout, Gaussian normals, double[] rates, double[] marks) {
    this(layout, normals, Cut.NONE, rates, marks);
  }

  private Lean(Latent layout, Gaussian normals, Cut cut, double[] rates, double[] marks) {
    this.layout = layout;
    this.cut = cut;
    this.normals = normals;
    this.rates = rates;
    this.marks = marks;
    this.support =
        IntStream.range(0, layout.normals())
            .filter(i -> normals.shift[i] != 0 || normals.scales[i] != 1 || normals.axis[i] != 0)
            .toArray();
    this.scaled = Arrays.stream(normals.scales).anyMatch(scale -> scale != 1);
    this.logVolume = logVolume(1);
    this.logRates = Arrays.stream(rates).map(Elementary::log).toArray();
    this.logMarks = Arrays.stream(marks).map(Elementary::log).toArray();
  }

  /** The paths' own law. */
  public static Lean none(Latent layout) {
    double[] marks = ones(layout.marks());
    Arrays.fill(marks, 0, layout.normalMarks(), 0);
    return new Lean(layout, Gaussian.standard(layout.normals()), ones(layout.clocks()), marks);
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  public Lean with(Gaussian other) {
    return new Lean(layout, other, rates, marks);
  }

  public Lean with(Cut other) {
    return new Lean(layout, Gaussian.standard(layout.normals()), other, rates, marks);
  }

  /** The numbers that one {@link #logRatio} reads. */
  public int work() {
    return support.length + cut.rows.length + rates.length + marks.length;
  }

  /** Turns standard normal numbers into those of this law, in place. */
  public void apply(double[] latent, double part) {
    if (part == 1) {
      cut.apply(latent);
    }
    double along = 0;
    for (int i : support) {
      latent[i] *= scaled ? scale(normals.scales[i], part) : 1;
      along += normals.axis[i] * latent[i];
    }
    double more = (scale(normals.stretch, part) - 1) * along;
    double gain = gain(part);
    for (int i : support) {
      latent[i] += more * normals.axis[i] + gain * normals.shift[i];
    }
  }

  /** The logarithm of its density over that of the paths' own law. */
  public double logRatio(double[] latent, double part) {
    double gain = gain(part);
    double along = 0;
    for (int i = 0; normals.stretch != 1 && i < support.length; i++) {
      along += normals.axis[support[i]] * (latent[support[i]] - gain * normals.shift[support[i]]);
    }
    double less = (1 / scale(normals.stretch, part) - 1) * along;
    double twice = 0;
    for (int i : support) {
      double z = latent[i] - gain * normals.shift[i] + less * normals.axis[i];
      z = scaled ? z / scale(normals.scales[i], part) : z;
      twice += (latent[i] - z) * (latent[i] + z);
    }
    return twice / 2
        - (part == 1 ? logVolume - cut.logRatio(latent) : logVolume(part))
        + logRatioOfJumps(latent);
  }

  private double logRatioOfJumps(double[] latent) {
    double sum = 0;
    for (int clock = 0; clock < rates.length; clock++) {
      sum += latent[layout.count(clock)] * logRates[clock];
      sum -= latent[layout.expected(clock)] * (rates[clock] - 1);
    }
    for (int mark = 0; mark < marks.length; mark++) {
      double count = latent[layout.count(layout.clockOf(mark))];
      double total = latent[layout.sum(mark)];
      sum +=
          mark < layout.normalMarks()
              ? marks[mark] * (total - count * marks[mark] / 2)
              : total * (1 - 1 / marks[mark]) - count * logMarks[mark];
    }
    return sum;
  }

  private double logVolume(double part) {
    double sum = normals.stretch == 1 ? 0 : Elementary.log(scale(normals.stretch, part));
    double last = 1;
    double logOfLast = 0;
    for (int i = 0; scaled && i < support.length; i++) {
      // Most scales are equal, and a logarithm is dear.
      if (normals.scales[support[i]] != last) {
        last = normals.scales[support[i]];
        logOfLast = Elementary.log(scale(last, part));
      }
      sum += logOfLast;
    }
    return sum;
  }

  private double gain(double part) {
    return normals.pinned ? 1 / Math.sqrt(Math.max(part, Math.ulp(1.0))) : Math.sqrt(part);
  }

  private double scale(double whole, double part) {
    if (part == 1 || whole == 1) {
      return whole;
    }
    return normals.pinned
        ? Math.min(whole * gain(part), Math.max(1, whole))
        : Math.sqrt(1 + part * (whole * whole - 1));
  }
}
