package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The vector kernel against the scalar one, to the bit. */
public class KernelsTest {
  /** It uses its vector loops from the first call. */
  public static final Kernel VECTOR = eager();

  private static final double[] AWKWARD = {
    0,
    -0.0,
    1,
    -1,
    0.5,
    Math.PI / 2,
    700,
    -700,
    710,
    1e5,
    1e300,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY
  };

  private final Random random = new Random(1);

  private static Kernel eager() {
    try {
      return Kernels.select(KernelChoice.SIMD)
          .kernel()
          .getClass()
          .getConstructor(boolean.class)
          .newInstance(true);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(Kernels.select(KernelChoice.SIMD).reason(), e);
    }
  }

  private void assertSameBits(BiConsumer<Kernel, double[]> operation) {
    DoubleSupplier[] sources = {
      () -> random.nextGaussian() * 30,
      () -> Math.exp(random.nextGaussian() * 2),
      () -> random.nextInt(3) - 1,
      () -> AWKWARD[random.nextInt(AWKWARD.length)]
    };
    for (DoubleSupplier source : sources) {
      double[] expected = DoubleStream.generate(source).limit(1000).toArray();
      double[] actual = expected.clone();
      operation.accept(ScalarKernel.INSTANCE, expected);
      operation.accept(VECTOR, actual);
      assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void maps(Op op) {
    assertSameBits((kernel, cells) -> kernel.map(op, cells, 601, 3, 200, 400, 112, 16));
    assertSameBits((kernel, cells) -> kernel.map(op, cells, 3, 3, ~200, ~400, 96, 32));
    if (op.arity() > 1) {
      assertSameBits((kernel, cells) -> kernel.map(op, cells, 200, ~3, 200, 400, 48, 16));
    }
  }

  @ParameterizedTest
  @EnumSource
  void reductions(Reduction reduction) {
    assertSameBits((kernel, cells) -> kernel.reduce(reduction, cells, 601, 3, 200, 112, 16));
    assertSameBits((kernel, cells) -> kernel.reduce(reduction, cells, 601, 3, 200, 64, 64));
  }

  @Test
  void matricesTalliesAndChecks() {
    double[][] matrix = {{1, -2, 0.3}, {0, 1e-3, 7}};
    assertSameBits((kernel, cells) -> kernel.multiply(matrix, cells, 601, 3, 32));
    double[][] tall = {{1, 0.1}, {-2, 0.2}, {3, 0.3}, {4, -0.4}, {5, 0.5}};
    assertSameBits((kernel, cells) -> kernel.multiply(tall, cells, 601, 3, 16));
    assertSameBits(
        (kernel, cells) -> kernel.map(Op.MULTIPLY_ADD, cells, 400, 3, ~350, 400, 288, 32));
    assertSameBits(
        (kernel, cells) -> kernel.map(Op.MULTIPLY_ADD, cells, 700, ~350, 3, 400, 144, 16));
    assertSameBits((kernel, cells) -> kernel.tally(cells, 3, 200, 48));
    assertSameBits((kernel, cells) -> cells[0] = kernel.isFinite(cells, 3, 48) ? 1 : 0);
  }

  /** The awkward numbers show that a zero still spoils a sum where it meets ∞ or NaN. */
  @ParameterizedTest
  @CsvSource({"0, 25", "25, 0", "1, 1", "-1, 4", "-25, -25"})
  void matricesWithZeros(int below, int above) {
    double[][] band = new double[25][25];
    for (int i = 0; i < band.length; i++) {
      for (int j = Math.max(0, i - below); j <= Math.min(band.length - 1, i + above); j++) {
        band[i * 7 % band.length][j] = random.nextGaussian();
      }
    }
    assertSameBits((kernel, cells) -> kernel.multiply(band, cells, 501, 3, 16));
  }

  @Test
  void randomNumbers() {
    assertSameBits(
        (kernel, cells) -> {
          Streams streams = new Streams(kernel);
          streams.seed(StreamKey.of(Double.doubleToLongBits(cells[0])));
          streams.normals(cells, 1, 48);
          streams.uniforms(cells, 50, 32);
          streams.normals(cells, 100, 880);
        });
  }

  @Test
  void theScalarKernelSaysWhyItRuns() {
    assertThat(Kernels.select(KernelChoice.SCALAR).reason()).isEqualTo("it was asked for");
    assertThat(Kernels.select(KernelChoice.AUTO).reason()).isNull();
  }
}
