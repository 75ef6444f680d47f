package mlp.internal.difference;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Twins at multiples of a width, and the sums of their samples that estimate a derivative. Node 0
 * is the case itself, and each sum's coefficients add up to 0.
 *
 * @param width negative to look backwards
 */
public record Stencil(Kind kind, double width) implements Serializable {
  /** The sum that is the estimate. */
  public static final int ESTIMATE = 0;

  /** What the estimate has gained over the one of second order: a third difference. */
  public static final int GAIN = 1;

  /** A quarter of the fourth difference: half the jump of the slope at a kink, and else O(h³). */
  public static final int KINK = 2;

  /** The coefficients are those of the interpolating polynomials. */
  public enum Kind {
    /** For samples that are Lipschitz, at a width that makes it their own derivative. */
    NARROW(new int[] {0, 1}, new double[][] {{-12, 12}}),
    /** Of fourth order. */
    CENTRAL(
        new int[] {0, -2, -1, 1, 2},
        new double[][] {{0, 1, -8, 8, -1}, {0, 1, -2, 2, -1}, {18, 3, -12, -12, 3}}),
    /** Of third order. */
    ONE_SIDED(
        new int[] {0, 1, 2, 3, 4},
        new double[][] {{-22, 36, -18, 4, 0}, {-4, 12, -12, 4, 0}, {3, -12, 18, -12, 3}});

    @SuppressWarnings("ImmutableEnumChecker") // Nobody changes it.
    private final int[] nodes;

    @SuppressWarnings("ImmutableEnumChecker") // Nobody changes it.
    private final double[][] twelfths;

    Kind(int[] nodes, double[][] twelfths) {
      this.nodes = nodes;
      this.twelfths = twelfths;
    }
  }

  public boolean isNarrow() {
    return kind == Kind.NARROW;
  }

  /** 0 if it is central, and else the sign of its width. */
  int side() {
    return kind == Kind.CENTRAL ? 0 : width < 0 ? -1 : 1;
  }

  public int nodes() {
    return kind.nodes.length;
  }

  public int sums() {
    return kind.twelfths.length;
  }

  public double offset(int node) {
    return kind.nodes[node] * width;
  }

  public double coefficient(int sum, int node) {
    return kind.twelfths[sum][node] / 12 / width;
  }

  /** Of one number for each node. Equal numbers give exactly 0. */
  public double apply(int sum, IntToDoubleFunction numbers) {
    double total = 0;
    for (int node = 1; node < nodes(); node++) {
      total += coefficient(sum, node) * (numbers.applyAsDouble(node) - numbers.applyAsDouble(0));
    }
    return total;
  }

  /** The most that the estimate makes of an error of 1 at each node. */
  public double amplification() {
    return IntStream.range(0, nodes())
        .mapToDouble(node -> Math.abs(coefficient(ESTIMATE, node)))
        .reduce(0, Double::sum);
  }

  public Stencil times(double factor) {
    return new Stencil(kind, factor * width);
  }

  /** For the key of stored work. */
  public String name() {
    return kind + " " + Double.toHexString(width);
  }
}
