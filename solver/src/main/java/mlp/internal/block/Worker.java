package mlp.internal.block;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.path.Dynamics;
import mlp.internal.path.Pairing;
import mlp.internal.path.Resolution;
import mlp.internal.quasi.Points;
import mlp.internal.quasi.QuasiNoise;
import mlp.internal.quasi.Sobol;
import mlp.internal.scheme.Hop;
import mlp.internal.scheme.Mean;
import mlp.internal.scheme.Sampler;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Summation;
import mlp.internal.scheme.Term;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/** Computes the blocks of one model, and pieces of them, on one thread. */
public final class Worker {
  /** A long block tallies gradients in sums of so many samples, at that part of the cost. */
  private static final int BATCH = 8;

  /** A choice: so many samples give a variance to about 1%. */
  private static final long SINGLE_POINTS = 1 << 14;

  /** Tuned: a sweep back along a path takes about four times the path, and so adds a quarter. */
  private static final int THINNING = 16;

  /** Tuned: the work of sweeps, about 10 ms, within which every sample gives its gradient. */
  private static final double UNTHINNED_WORK = 1e8;

  private final Model model;
  private final long seed;
  private final Streams streams;
  private final Workspace tiles;
  private final Sampler sampler;
  private final int start;
  private final int weight;
  private final int top;

  /** The worker on the coarse steps, if its samples are differences. */
  private @Nullable Worker coarse;

  private @Nullable QuasiNoise quasi;

  private final Map<Scheme.Variant, Scheme> schemes = new HashMap<>();
  private final Map<Scheme, Map<Integer, Term>> terms = new HashMap<>();

  public Worker(Model model, long seed, Kernel kernel, BooleanSupplier cancelled) {
    this(model, seed, kernel, new Streams(kernel), cancelled);
  }

  private Worker(
      Model model, long seed, Kernel kernel, Streams streams, BooleanSupplier cancelled) {
    this.model = model;
    this.seed = seed;
    this.streams = streams;
    this.tiles = new Workspace(kernel, streams, model.lanes());
    this.sampler = new Sampler(model, tiles, cancelled);
    this.start = model.startIn(tiles);
    this.weight = model.scale() == 1 ? tiles.one() : tiles.constant(model.scale());
    this.top = tiles.push(0);
  }

  /** The worker for the blocks of one variant, and of all others with the same steps. */
  public static Worker of(
      Function<Resolution, Model> models,
      Scheme.Variant variant,
      Kernel kernel,
      BooleanSupplier cancelled) {
    return of(models, variant, kernel, null, cancelled);
  }

  static Worker of(
      Function<Resolution, Model> models,
      Scheme.Variant variant,
      Kernel kernel,
      @Nullable Streams shared,
      BooleanSupplier cancelled) {
    Model model = models.apply(variant.resolution());
    long seed = model.spec().method().seed();
    Function<Model, Worker> maker =
        own ->
            new Worker(own, seed, kernel, shared == null ? new Streams(kernel) : shared, cancelled);
    Worker worker = maker.apply(model);
    if (variant.pairing() == Pairing.DIFFERENCE) {
      Model coarse = models.apply(new Resolution(Pairing.COARSE, variant.cells()));
      worker.coarse = maker.apply(coarse);
    }
    return worker;
  }

  /**
   * Computes a whole block, or the range inside it that a route leads to.
   *
   * @param givenMeans the means inside the one tile that is asked for, if they are known
   */
  public Outcome run(Block block, List<Hop> route, @Nullable List<double[]> givenMeans) {
    Outcome outcome = attempt(block, route, givenMeans, false);
    return outcome.failure() == null ? outcome : attempt(block, route, givenMeans, true);
  }

  /** g at the point, and ∇g if asked for, as one estimate. */
  public Outcome onHorizon(boolean gradient) {
    try {
      int estimate = sampler.onHorizon(start, gradient);
      return new Outcome(0, tiles.read(estimate, model.layout().estimateRows(gradient), 1), null);
    } catch (NumericalFailure failure) {
      return Outcome.of(failure);
    } finally {
      tiles.pop(top);
    }
  }

  /** Says whether a block of a term holds the gradient. If not, those rows mean nothing. */
  public static boolean takesGradient(Model model, Term term, Block block) {
    Dynamics paths = model.dynamics();
    return !model.thinsGradient()
        || block.first() * term.draws() * paths.sweepWork() < UNTHINNED_WORK * paths.drawsPerPath()
        || block.first() / block.count() % THINNING == 0;
  }

  /**
   * Says whether a block tallies sums of gradients. Those of quasi-random points understate the
   * variance of one sample, so the first of a series are tallied singly.
   */
  public static boolean batchesGradient(Model model, Block block) {
    return model.closelyWatchedRows() == model.unknowns()
        && block.count() % (4L * BATCH * model.lanes()) == 0
        && (block.points() == null || block.first() >= SINGLE_POINTS);
  }

  /** What its tiles take now. */
  public long tileBytes() {
    return tiles.bytes()
        + (quasi == null ? 0 : quasi.bytes())
        + (coarse == null ? 0 : coarse.tileBytes());
  }

  /** The most that a worker's tiles take for this term, the growth of their array included. */
  public static long bytes(Model model, Term term) {
    long rows = model.functions().rows() + model.dynamics().rows() + model.layout().pointRows();
    rows += 4L * term.rows() + stackRows(model, term, new HashMap<>());
    return rows * model.lanes() * Double.BYTES * 5 / 2;
  }

  private static long stackRows(Model model, Term term, Map<Term, Long> known) {
    Long rows = known.get(term);
    if (rows == null) {
      long inner = 0;
      for (Mean mean : term.means()) {
        long sums = 4L + Math.getExponent(mean.count());
        long packed = model.layout().pointRows() + sums * mean.term().rows();
        inner = Math.max(inner, packed + stackRows(model, mean.term(), known));
      }
      rows = inner + 2L * (model.dynamics().pathRows() + model.layout().pointRows() + term.rows());
      known.put(term, rows);
    }
    return rows;
  }

  private Outcome attempt(
      Block block, List<Hop> route, @Nullable List<double[]> givenMeans, boolean thorough) {
    sampler.setThorough(thorough);
    if (coarse != null) {
      coarse.sampler.setThorough(thorough);
    }
    try {
      return tally(block, route, givenMeans);
    } catch (Summation.Arrival arrival) {
      return checked(arrival.sum(), arrival.sum().length);
    } catch (NumericalFailure failure) {
      return Outcome.of(failure);
    } finally {
      tiles.pop(top);
    }
  }

  private Outcome tally(Block block, List<Hop> route, @Nullable List<double[]> givenMeans) {
    Term term = term(block);
    StreamKey key = block.key(seed);
    boolean sweeps = takesGradient(model, term, block);
    begin(block, route, givenMeans, sweeps);
    if (coarse != null) {
      coarse.begin(block, route, givenMeans, sweeps);
    }
    int lanes = tiles.lanes();
    int firstGradient = model.unknowns();
    int endOfGradients = model.quantities().rows();
    boolean closely = model.closelyWatchedRows() > firstGradient;
    boolean random = block.points() == null;
    int batch = batchesGradient(model, block) ? BATCH : 1;
    int out = tiles.pushZeros(term.rows());
    Tally values = new Tally(tiles, out, firstGradient, 1, true);
    Tally gradients =
        new Tally(
            tiles, tiles.row(out, firstGradient), endOfGradients - firstGradient, batch, closely);
    Tally rest =
        new Tally(tiles, tiles.row(out, endOfGradients), term.rows() - endOfGradients, 1, false);
    // A mirrored sample ends with the values of a single path.
    int single = term.rows() > endOfGradients ? tiles.row(out, endOfGradients) : out;
    Extremes extremes = new Extremes(tiles, single, random ? 0 : firstGradient);
    for (long done = 0; done < block.count(); done += lanes) {
      int samples = (int) Math.min(lanes, block.count() - done);
      addTile(block, term, key, done, samples, out);
      if (coarse != null) {
        coarse.subtractTile(block, key, done, samples, tiles, out);
      }
      extremes.take();
      values.take(samples);
      gradients.take(samples);
      rest.take(samples);
    }
    Moments moments = Moments.blank(block.count(), term.rows(), model.closelyWatchedRows());
    values.writeTo(moments, 0);
    gradients.writeTo(moments, firstGradient);
    rest.writeTo(moments, endOfGradients);
    if (random) {
      return checked(moments.numbers(), 2 * term.rows());
    }
    double[] means = new double[endOfGradients * Sobol.SCRAMBLINGS];
    values.writeScramblings(means, 0);
    gradients.writeScramblings(means, firstGradient);
    DoubleStream scrambled = new Scramblings(block.count(), means, extremes.numbers()).numbers();
    return checked(
        DoubleStream.concat(Arrays.stream(moments.numbers()), scrambled).toArray(),
        2 * term.rows());
  }

  private void addTile(Block block, Term term, StreamKey key, long first, int samples, int out) {
    if (block.points() != null) {
      quasi().startTile(block.first() + first);
    }
    sampler.summation().addTop(sampler, term, key, first, samples, start, weight, out);
  }

  private QuasiNoise quasi() {
    if (quasi == null) {
      quasi = new QuasiNoise(tiles.kernel(), tiles.lanes());
    }
    return quasi;
  }

  private void begin(
      Block block, List<Hop> route, @Nullable List<double[]> givenMeans, boolean sweeps) {
    tiles.pop(top);
    sampler.setSweeps(sweeps);
    Points points = block.points();
    if (points == null) {
      tiles.use(streams);
      sampler.summation().begin(block.key(seed), route, givenMeans);
      term(block).prepare(sampler, start);
      return;
    }
    // All blocks take the same anchors, since points are even only for one and the same function.
    quasi().open(block.seriesKey(seed), term(block).shape(model), points);
    tiles.use(quasi());
    sampler.summation().begin(block.seriesKey(seed), route, givenMeans);
    term(block).prepare(sampler, start);
    tiles.seed(block.key(seed));
  }

  /** Its stream stays in step with the fine worker's, since both take the same numbers. */
  private void subtractTile(
      Block block, StreamKey key, long first, int samples, Workspace others, int from) {
    Term term = term(block);
    int own = tiles.pushZeros(term.rows());
    addTile(block, term, key, first, samples, own);
    double[] minuend = others.cells();
    double[] subtrahend = tiles.cells();
    for (int cell = 0; cell < term.rows() * tiles.lanes(); cell++) {
      minuend[from + cell] -= subtrahend[own + cell];
    }
    tiles.pop(own);
  }

  /** Begins a block on shared noise, and returns the tile in which its samples will be. */
  int open(Block block, boolean gradient) {
    begin(block, List.of(), null, true);
    if (!gradient) {
      sampler.skipGradients();
    }
    if (coarse != null) {
      coarse.open(block, gradient);
    }
    return tiles.pushZeros(term(block).rows());
  }

  double[] cells() {
    return tiles.cells();
  }

  /** The tile of the point's x. */
  int x() {
    return tiles.row(start, Rows.X);
  }

  /** One tile of a block that is open. */
  double[] sampleShared(Block block, StreamKey key, long first, int samples) {
    Term term = term(block);
    tiles.fill(top, term.rows(), 0);
    streams.restartShared();
    sampler.summation().addTop(sampler, term, key, first, samples, start, weight, top);
    if (coarse != null) {
      System.arraycopy(cells(), x(), coarse.cells(), coarse.x(), tiles.row(0, model.dimension()));
      streams.restartShared();
      coarse.subtractTile(block, key, first, samples, tiles, top);
    }
    return tiles.cells();
  }

  /** The same term for each block, since the sampler remembers how to run it. */
  private Term term(Block block) {
    Scheme scheme = schemes.computeIfAbsent(block.variant(), v -> v.on(model));
    return terms
        .computeIfAbsent(scheme, s -> new HashMap<>())
        .computeIfAbsent(block.term(), scheme::term);
  }

  private Outcome checked(double[] numbers, int thatMatter) {
    return Arrays.stream(numbers, 0, thatMatter).allMatch(Double::isFinite)
        ? new Outcome(sampler.summation().draws(), numbers, null)
        : Outcome.of(
            new NumericalFailure(
                NumericalFailure.Kind.OVERFLOW, "the samples are too large for double precision"));
  }
}
