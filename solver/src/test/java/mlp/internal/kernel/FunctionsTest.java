package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each function against StrictMath or a sum in many digits, and on both kernels to the bit. */
class FunctionsTest {
  private static final int POINTS = Integer.getInteger("functions.points", 20_000);

  /** The vector loops run here before they are compiled, so they get only the first points. */
  private static final int VECTOR_POINTS = Math.max(640, POINTS / 512 * 16);

  private static final BigDecimal ROOT_TWO_PI =
      new BigDecimal("6.283185307179586476925286766559005768394").sqrt(new MathContext(40));

  private static final double[] SPECIAL =
      DoubleStream.of(
              0,
              Double.MIN_VALUE,
              0x1.fp-1023,
              Double.MIN_NORMAL,
              1e-300,
              0.3,
              0.5,
              Math.nextDown(1.0),
              1,
              1.5,
              Math.PI / 2,
              2,
              3,
              20,
              38,
              705,
              710,
              745,
              747,
              2e5,
              0x1p52 - 0.5,
              0x1p52 + 1,
              1e300,
              Double.MAX_VALUE,
              Double.POSITIVE_INFINITY,
              Double.NaN)
          .flatMap(x -> DoubleStream.of(x, -x))
          .toArray();

  private final Random random = new Random(1);

  private static double truth(Op op, double a, double b) {
    return switch (op) {
      case POWER -> StrictMath.pow(a, b);
      case SIGN -> a > 0 ? 1 : a < 0 ? -1 : a;
      case FLOOR -> StrictMath.floor(a);
      case EXP -> StrictMath.exp(a);
      case LOG -> StrictMath.log(a);
      case TAN -> StrictMath.tan(a);
      case ATAN -> StrictMath.atan(a);
      case SINH -> StrictMath.sinh(a);
      case COSH -> StrictMath.cosh(a);
      case TANH -> StrictMath.tanh(a);
      default -> normcdf(a);
    };
  }

  /** Φ(x) = ½ + φ(x)(x + x³/3 + x⁵/15 + …), or Laplace's continued fraction in the tails. */
  private static double normcdf(double x) {
    if (!(Math.abs(x) < 40)) {
      return Double.isNaN(x) ? x : x > 0 ? 1 : 0;
    }
    MathContext digits = new MathContext(40);
    BigDecimal exact = new BigDecimal(x);
    BigDecimal square = exact.multiply(exact, digits);
    BigDecimal step = square.divide(new BigDecimal(2 * 4096), digits);
    BigDecimal growth = BigDecimal.ONE;
    for (int n = 25; n > 0; n--) {
      growth = growth.multiply(step).divide(new BigDecimal(n), digits).add(BigDecimal.ONE, digits);
    }
    BigDecimal density =
        BigDecimal.ONE.divide(growth.pow(4096, digits).multiply(ROOT_TWO_PI), digits);
    if (Math.abs(x) < 6) {
      BigDecimal sum = BigDecimal.ONE;
      for (int odd = 301; odd > 1; odd -= 2) {
        sum = sum.multiply(square).divide(new BigDecimal(odd), digits).add(BigDecimal.ONE, digits);
      }
      return density.multiply(exact).multiply(sum).add(new BigDecimal("0.5")).doubleValue();
    }
    BigDecimal fraction = exact.abs();
    for (int k = 60; k > 0; k--) {
      fraction = exact.abs().add(new BigDecimal(k).divide(fraction, digits));
    }
    BigDecimal tail = density.divide(fraction, digits);
    return (x < 0 ? tail : BigDecimal.ONE.subtract(tail)).doubleValue();
  }

  /** Zeros, infinities and NaN must be met exactly. */
  private static double ulps(double ours, double truth) {
    if (truth == 0 || !Double.isFinite(truth) || !Double.isFinite(ours)) {
      return Double.compare(ours, truth) == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    return Math.abs(ours - truth) / Math.ulp(truth);
  }

  private static void check(Op op, double[] a, double[] b, int vectorPoints, double mostUlps) {
    double worst = 0;
    int where = 0;
    for (int i = 0; i < a.length; i++) {
      double error = ulps(op.apply(a[i], b[i], 0), truth(op, a[i], b[i]));
      where = error > worst ? i : where;
      worst = Math.max(worst, error);
    }
    assertThat(worst).as("%s at %s, %s", op, a[where], b[where]).isLessThanOrEqualTo(mostUlps);

    int size = (Math.min(a.length, vectorPoints) + 15) / 16 * 16;
    double[] expected = Arrays.copyOf(a, 2 * size);
    System.arraycopy(Arrays.copyOf(b, size), 0, expected, size, size);
    double[] actual = expected.clone();
    ScalarKernel.INSTANCE.map(op, expected, 0, 0, size, 0, size, 16);
    KernelsTest.VECTOR.map(op, actual, 0, 0, size, 0, size, 16);
    assertThat(Arrays.mismatch(actual, expected)).as("%s on vectors", op).isEqualTo(-1);
  }

  private static double[] points(int count, DoubleSupplier source) {
    return DoubleStream.generate(source).limit(count).toArray();
  }

  private double anyDouble() {
    return Double.longBitsToDouble(random.nextLong());
  }

  @ParameterizedTest
  @CsvSource({
    "SIGN, 9, 0",
    "FLOOR, 1e16, 0",
    "EXP, 760, 4",
    "LOG, 1e9, 4",
    "TAN, 1.1e5, 5",
    "ATAN, 30, 2",
    "SINH, 712, 5",
    "COSH, 712, 3",
    "TANH, 21, 4",
    "NORMCDF, 39, 7"
  })
  void aFunctionOfOneNumber(Op op, double reach, double mostUlps) {
    int count = op == Op.NORMCDF ? POINTS / 200 : POINTS;
    for (double[] x :
        new double[][] {
          SPECIAL,
          points(count, () -> random.nextDouble(-reach, reach)),
          points(count, () -> random.nextGaussian() * 1.5),
          points(count, () -> Math.scalb(random.nextGaussian(), -random.nextInt(60))),
          points(count / 4, this::anyDouble)
        }) {
      check(op, x, x, VECTOR_POINTS, mostUlps);
    }
  }

  @Test
  void theTangentNearItsZerosAndPoles() {
    double[] x = points(POINTS, () -> random.nextInt(-63_000, 63_000) * (Math.PI / 2));
    check(Op.TAN, x, x, VECTOR_POINTS, 5);
  }

  @Test
  void powersWithResultsOfAllSizes() {
    DoubleSupplier[] bases = {
      () -> random.nextDouble(0.5, 2),
      () -> 1 + Math.scalb(random.nextDouble(-1, 1), -random.nextInt(50)),
      () -> Math.abs(anyDouble())
    };
    for (DoubleSupplier base : bases) {
      double[] a = points(POINTS, base);
      for (double reach : new double[] {1, 30, 750}) {
        double[] b =
            Arrays.stream(a).map(x -> random.nextDouble(-1, 1) * reach / Math.log(x)).toArray();
        check(Op.POWER, a, b, VECTOR_POINTS / 4, 3);
      }
    }
  }

  @Test
  void powersOfSpecialValues() {
    int n = SPECIAL.length;
    double[] a = new double[n * n];
    double[] b = new double[n * n];
    Arrays.setAll(a, i -> SPECIAL[i / n]);
    Arrays.setAll(b, i -> SPECIAL[i % n]);
    check(Op.POWER, a, b, n * n, 3);
  }

  @Test
  void exactValuesAreExact() {
    for (int n = -1074; n <= 1023; n++) {
      assertThat(Op.POWER.apply(2, n, 0)).isEqualTo(Math.scalb(1.0, n));
    }
    assertThat(Op.POWER.apply(1, 0.7, 0)).isOne();
    assertThat(Op.POWER.apply(0.7, 0, 0)).isOne();
    assertThat(Op.COSH.apply(0, 0, 0)).isOne();
    assertThat(Op.TANH.apply(-19.5, 0, 0)).isEqualTo(-1);
    assertThat(Op.ATAN.apply(1, 0, 0)).isEqualTo(Math.PI / 4);
    assertThat(Op.NORMCDF.apply(0, 0, 0)).isEqualTo(0.5);
  }
}
