package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.Property;
import mlp.internal.scheme.Sampler;
import mlp.internal.scheme.Summation;
import mlp.internal.scheme.Term;

/**
 * Looks for what ordinary paths miss, by sampling the first two terms with all noise c times as
 * wide. An event z standard deviations away in some direction then has the chance Q(z/c), so one
 * that a part f of the wide samples reach has the chance Q(c·Q⁻¹(f)) on ordinary paths. That holds
 * in any dimension, where likelihood ratios would be useless. It does not depend on the seed.
 */
final class TailProbe {
  private static final int LANES = 16;

  /** The samples at each width take about so many draws, within these counts. */
  private static final double DRAWS = 1 << 13;

  private static final int FEWEST = 128;
  private static final int MOST = 1024;

  /** Each is tried if the one before shows nothing, or a tail whose weight grows outwards. */
  private static final double[] WIDTHS = {2, 4, 8};

  /** A size stays within the range of doubles, even when squared. */
  private static final double LARGEST_EXPONENT = 300;

  /** Tuned: wide noise puts 74% of the samples of x² above their usual median, in one dimension. */
  private static final double ONE_SIDE = 0.6;

  private final Model model;
  private final WidenedNoise noise;
  private final Workspace tiles;
  private final Sampler sampler;
  private final int start;

  TailProbe(Model model) {
    this.model = model;
    // All kernels give the same bits, and only long paths are worth loading the vector one for.
    Kernel kernel =
        model.hasAutomaticSteps() ? Kernels.select(KernelChoice.AUTO).kernel() : Kernels.atHand();
    this.noise = new WidenedNoise(new Streams(kernel));
    this.tiles = new Workspace(kernel, noise, LANES);
    this.sampler = new Sampler(model, tiles, () -> false);
    this.start = model.startIn(tiles);
  }

  Kernel kernel() {
    return tiles.kernel();
  }

  /** A gradient gets a curve only if its value has one, and the scheme will bound its error. */
  List<TailCurve> curves(Term term, double[][] ordinary, List<Bulk> ofValues) {
    Map<Double, double[][]> drawn = new HashMap<>();
    DoubleFunction<double[][]> wide = width -> drawn.computeIfAbsent(width, c -> sample(term, c));
    if (model.back().logarithm() != null && model.has(Property.REMAINDER)) {
      return ofExponential(term, ordinary, wide);
    }
    List<TailCurve> curves = new ArrayList<>();
    boolean bounds = !(model.spec().method().isClassic() && model.traits().readsSolution());
    boolean[] heavy = new boolean[model.unknowns()];
    for (int row = 0; row < model.quantities().rows(); row++) {
      boolean value = model.quantities().isValue(row);
      if (!value && !(bounds && heavy[model.quantities().unknownOf(row)])) {
        curves.add(TailCurve.NONE);
        continue;
      }
      Bulk usual = value ? ofValues.get(row) : Bulk.of(ordinary[row]);
      curves.add(curve(term, row, usual, wide, false));
      if (value) {
        double[] sizes = curves.get(row).sizes();
        heavy[row] = sizes.length > 0 && sizes[0] > Bulk.ORDINARY * usual.deviation();
      }
    }
    return curves;
  }

  /**
   * The samples are exponentials of a guess's error. Its tail is read as any other, upwards alone,
   * and then raised. Each row of the gradient takes that curve, times its usual part of the value.
   */
  private List<TailCurve> ofExponential(
      Term term, double[][] ordinary, DoubleFunction<double[][]> wide) {
    UnaryOperator<double[]> exponents =
        samples ->
            Arrays.stream(samples)
                .map(v -> Elementary.log(Math.max(v, Double.MIN_NORMAL)))
                .toArray();
    Bulk usual = Bulk.of(exponents.apply(ordinary[0]));
    TailCurve own =
        curve(
            term, 0, usual, width -> new double[][] {exponents.apply(wide.apply(width)[0])}, true);
    double edge = usual.median() + Bulk.ORDINARY * usual.deviation();
    double[] sizes =
        Arrays.stream(own.sizes())
            .map(
                size ->
                    Elementary.exp(Math.min(edge + size, LARGEST_EXPONENT))
                        - Elementary.exp(Math.min(edge, LARGEST_EXPONENT)))
            .toArray();
    TailCurve raised = new TailCurve(sizes, own.chances());
    double size = Bulk.of(ordinary[0]).median();
    return IntStream.range(0, ordinary.length)
        .mapToObj(
            row -> row == 0 ? raised : raised.times(Bulk.of(ordinary[row]).deviation() / size))
        .toList();
  }

  private TailCurve curve(
      Term term, int row, Bulk usual, DoubleFunction<double[][]> wide, boolean upwards) {
    TailCurve curve = TailCurve.NONE;
    for (double width : WIDTHS) {
      double[] samples = wide.apply(width)[row];
      Bulk bulk = Bulk.of(samples);
      if (Math.abs(bulk.median() - usual.median()) > width * usual.medianDeviation()
          && lieToOneSide(samples, usual.median())) {
        // It reads the length of the noise, which has moved far beyond any ordinary path's. A
        // slight widening probes that length, and the wide samples count only by their shape.
        double slight = 1 + 2 / Math.sqrt(4 + term.draws());
        double shrink = Math.min(1, width * usual.medianDeviation() / bulk.medianDeviation());
        TailCurve alongLength = read(wide.apply(slight)[row], usual, usual.median(), 1, 0, upwards);
        return curve
            .max(alongLength)
            .max(read(samples, usual, bulk.median(), shrink > 0 ? shrink : 0, width, upwards));
      }
      TailCurve own = read(samples, usual, bulk.median(), 1, width, upwards);
      curve = curve.max(own);
      if (bulk.deviation() > 0 && !growsOutwards(own)) {
        break;
      }
    }
    return curve;
  }

  /** Beside a kink the median deviation is tiny, and a median moves by more out of mere noise. */
  private static boolean lieToOneSide(double[] samples, double centre) {
    int below = 0;
    int above = 0;
    for (double sample : samples) {
      below += sample < centre ? 1 : 0;
      above += sample > centre ? 1 : 0;
    }
    return Math.max(below, above) > ONE_SIDE * samples.length;
  }

  private static boolean growsOutwards(TailCurve curve) {
    int inner = Math.min(curve.sizes().length - 1, FEWEST / LANES);
    return inner >= 0
        && curve.sizes()[0] * curve.chances()[0] >= curve.sizes()[inner] * curve.chances()[inner];
  }

  /** The width 0 stands for a length widened by about 2.8 of its own standard deviations. */
  private static TailCurve read(
      double[] samples, Bulk usual, double centre, double shrink, double width, boolean upwards) {
    double[] excess = new double[samples.length];
    int count = 0;
    for (double s : samples) {
      excess[count] =
          shrink * (upwards ? s - centre : Math.abs(s - centre))
              - Bulk.ORDINARY * usual.deviation();
      count += excess[count] > 0 ? 1 : 0;
    }
    Arrays.sort(excess, 0, count);
    double[] sizes = new double[count];
    double[] chances = new double[count];
    for (int j = 0; j < count; j++) {
      // The upper limit, at about one standard error, of a Poisson mean that gave j + 1 events.
      double part = Math.min(0.99, (j + 2 + Math.sqrt(j + 1.0)) / samples.length);
      double chance =
          width == 0
              ? Op.NORMCDF.apply(WidenedNoise.quantile(part) - Math.sqrt(8), 0, 0)
              : WidenedNoise.widened(part, width);
      sizes[j] = excess[count - 1 - j];
      chances[j] = Math.min(1, TailCurve.SAFETY * chance);
    }
    return new TailCurve(sizes, chances);
  }

  /** Indexed [row][sample]. A tile in which a function leaves its domain is dropped. */
  double[][] sample(Term term, double width) {
    int count = (int) Math.max(FEWEST, Math.min(MOST, DRAWS / term.draws()));
    int rows = model.quantities().rows();
    double[][] samples = new double[rows][count];
    StreamKey key = StreamKey.of(Double.doubleToLongBits(width));
    Summation summation = sampler.summation();
    int weight = tiles.constant(model.scale());
    int kept = 0;
    noise.setWidth(1);
    summation.begin(key, List.of(), null);
    for (int done = 0; done + LANES <= count; done += LANES) {
      int out = tiles.pushZeros(term.rows());
      try {
        if (done == 0) {
          term.prepare(sampler, start);
        }
        noise.setWidth(width);
        summation.addTop(sampler, term, key, done, LANES, start, weight, out);
        if (tiles.isFinite(out, rows)) {
          for (int row = 0; row < rows; row++) {
            System.arraycopy(tiles.cells(), tiles.row(out, row), samples[row], kept, LANES);
          }
          kept += LANES;
        }
      } catch (NumericalFailure reportedByTheRunIfReal) {
        summation.begin(key.child(done), List.of(), null);
      }
      tiles.pop(out);
    }
    tiles.pop(weight);
    int length = kept;
    return Arrays.stream(samples).map(row -> Arrays.copyOf(row, length)).toArray(double[][]::new);
  }
}
