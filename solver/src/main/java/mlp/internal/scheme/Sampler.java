package mlp.internal.scheme;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Functions.Evaluator;
import mlp.internal.model.Model;
import mlp.internal.process.Motion;

/**
 * The steps that schemes are written in, on one thread's tiles. A method that returns a tile has
 * pushed it. A leg is a path, the point at its end, and the path's weight over its time's density.
 */
public final class Sampler {
  private static final Map<TimeDensity, Program> DENSITIES =
      Arrays.stream(TimeDensity.values())
          .collect(Collectors.toMap(density -> density, TimeDensity::compile));

  private final Model model;
  private final Workspace tiles;
  private final Motion motion;
  private final Evaluator functions;
  private final Map<TimeDensity, Routine> densities = new EnumMap<>(TimeDensity.class);
  private final Replays replays;
  private final Summation summation;
  private final FiniteCheck check;
  private final int unknowns;
  private final int endRow;
  private final int factorRow;
  private final int minusOne;
  private final int oneHalf;
  private final boolean anchorsInside;
  private final boolean movesIdly;

  public Sampler(Model model, Workspace tiles, BooleanSupplier cancelled) {
    this.model = model;
    this.tiles = tiles;
    this.motion = model.dynamics().bind(tiles);
    this.functions = model.functions().bind(tiles);
    DENSITIES.forEach((density, program) -> densities.put(density, program.bind(tiles)));
    this.unknowns = model.unknowns();
    this.endRow = model.dynamics().pathRows();
    this.factorRow = endRow + model.pointRows();
    this.minusOne = tiles.constant(-1);
    this.oneHalf = tiles.constant(0.5);
    this.anchorsInside = model.traits().readsGradient() && !model.pathwise();
    this.movesIdly = model.dynamics().isExact() && !model.traits().readsXAtZero();
    this.check = new FiniteCheck(model, tiles);
    this.replays = new Replays(tiles, model.pointRows());
    this.summation = new Summation(tiles, model.pointRows(), replays, cancelled);
  }

  public Summation summation() {
    return summation;
  }

  /** Checks gradients too, which is slower, to find the origin of a number that is not finite. */
  public void setThorough(boolean thorough) {
    check.thorough = thorough;
    replays.setEnabled(!thorough && model.functions().isOnTiles());
  }

  /** The estimate at a point on the horizon, where it is g itself; without a gradient if rough. */
  public int onHorizon(int point, boolean gradient) {
    if (!gradient) {
      return g(point);
    }
    int out = tiles.pushZeros(model.estimateRows(true));
    functions.gWithGradient(point, tiles.constant(1), out, row(out, unknowns), 1);
    check.g(point, out, 1);
    return out;
  }

  int legToHorizon(int at) {
    int leg = tiles.push(endRow + model.pointRows());
    tiles.copy(at, leg, 1);
    motion.draw(leg);
    summation.count(model.dynamics().drawsPerPath());
    motion.move(at, leg, end(leg));
    return leg;
  }

  /** {@code atZero} promises that only {@link #fAtZero} will be asked at the end. */
  int legToRandomTime(TimeDensity density, double tilt, int at, int weight, boolean atZero) {
    int leg = tiles.push(factorRow + 3);
    if (density.isTilted()) {
      tiles.fill(row(leg, factorRow + 2), 1, tilt);
    }
    tiles.uniforms(row(leg, factorRow + 1));
    motion.draw(leg);
    summation.count(1 + model.dynamics().drawsPerPath());
    Objects.requireNonNull(densities.get(density))
        .run(at, leg, end(leg), weight, row(leg, factorRow));
    if (!(atZero && movesIdly) || check.thorough) {
      motion.move(at, leg, end(leg));
    }
    if (anchorsInside && !atZero) {
      anchorAtG(end(leg));
    }
    return leg;
  }

  void mirror(int at, int leg) {
    tiles.map(Op.MULTIPLY, leg, leg, minusOne, 1);
    motion.move(at, leg, end(leg));
  }

  /** A second leg, from {@link #legToRandomTime}'s with the noise negated. */
  int mirrorImage(int at, int leg) {
    int twin = tiles.push(factorRow + 1);
    tiles.copy(leg, twin, endRow + 1);
    tiles.copy(row(leg, factorRow), row(twin, factorRow), 1);
    mirror(at, twin);
    if (anchorsInside) {
      anchorAtG(end(twin));
    }
    return twin;
  }

  int end(int leg) {
    return row(leg, endRow);
  }

  int anchor(int point) {
    return row(point, 1 + model.dimension());
  }

  /** Any anchor leaves the mean as it is, so 0 stands in where g has no value at the point. */
  void anchorAtG(int point) {
    functions.g(point, anchor(point), summation.active());
    check.zeroUnlessFinite(anchor(point));
  }

  /**
   * Anchors every lane of a top-level point at the median of f over a tile of samples, which a pole
   * of f cannot drag away.
   */
  void anchorAtTypicalF(int point, List<Mean> estimate) {
    int leg = legToRandomTime(TimeDensity.UNIFORM, 0, point, tiles.one(), false);
    int sum = sumOfMeans(estimate, end(leg));
    int f = tiles.push(unknowns);
    functions.f(end(leg), sum, f, tiles.lanes());
    check.zeroUnlessFinite(f);
    for (int k = 0; k < unknowns; k++) {
      double[] values = tiles.read(row(f, k), 1, tiles.lanes());
      Arrays.sort(values);
      tiles.fill(row(anchor(point), k), 1, values[values.length / 2]);
    }
    tiles.pop(leg);
  }

  int sumOfMeans(List<Mean> means, int at) {
    int sum = tiles.pushZeros(means.isEmpty() ? unknowns : means.get(0).term().rows());
    for (int i = 0; i < means.size(); i++) {
      summation.addMean(this, means.get(i), at, sum);
    }
    return sum;
  }

  int g(int point) {
    int values = tiles.push(unknowns);
    functions.g(point, values, summation.active());
    check.g(point, values, summation.active());
    return values;
  }

  /** Returns g at the end of a leg, and adds weight·∇_x g to the gradients of {@code out}. */
  int gAddingGradient(int at, int leg, int weight, int out) {
    int values = tiles.push(unknowns);
    boolean direct = model.dynamics().isTranslation();
    int slopes = direct ? row(out, unknowns) : tiles.pushZeros(unknowns * model.dimension());
    functions.gWithGradient(end(leg), weight, values, slopes, summation.active());
    check.g(end(leg), values, summation.active());
    check.slopes(end(leg), slopes, summation.active());
    for (int k = 0; !direct && k < unknowns; k++) {
      int slope = row(slopes, k * model.dimension());
      motion.addPullback(at, leg, end(leg), slope, row(out, model.gradientRow(k)));
    }
    return values;
  }

  int f(int point, int estimate) {
    int values = tiles.push(unknowns);
    functions.f(point, estimate, values, summation.active());
    check.f(point, estimate, values, summation.active());
    return values;
  }

  int fAtZero(int point) {
    int values = tiles.push(unknowns);
    functions.fAtZero(point, values, summation.active());
    check.f(point, FiniteCheck.ZERO, values, summation.active());
    return values;
  }

  /** Adds weight·values·Z/ϱ, with the weight that the leg was made with. */
  void addIntegrand(int at, int leg, int values, boolean gradient, int out) {
    addValues(values, row(leg, factorRow), out);
    if (gradient) {
      addTimesZ(at, leg, values, row(leg, factorRow), out);
    }
  }

  /** Adds weight·values·Z to the gradients of {@code out}. */
  void addTimesZ(int at, int leg, int values, int weight, int out) {
    int factor = tiles.push(1);
    for (int k = 0; k < unknowns; k++) {
      int gradient = row(out, model.gradientRow(k));
      tiles.map(Op.MULTIPLY, factor, row(values, k), weight, 1);
      motion.addWeight(at, leg, factor, gradient);
      check.weight(at, factor, gradient, summation.active());
    }
    tiles.pop(factor);
  }

  /** Adds weight·values·(T − t) to the values of {@code out}. */
  void addTimesRemaining(int at, int values, int weight, int out) {
    int factor = tiles.push(1);
    tiles.map(Op.MULTIPLY, factor, at, at, 1);
    tiles.map(Op.MULTIPLY, factor, factor, weight, 1);
    addValues(values, factor, out);
    tiles.pop(factor);
  }

  void addValues(int values, int weight, int out) {
    addRows(values, unknowns, weight, out);
  }

  void addRows(int tile, int rows, int weight, int out) {
    tiles.addScaled(out, tile, weight, rows);
  }

  void addTwice(int values, int out) {
    tiles.map(Op.ADD, out, values, values, unknowns);
  }

  void subtract(int values, int others) {
    tiles.map(Op.SUBTRACT, values, values, others, unknowns);
  }

  int half(int weight) {
    int half = tiles.push(1);
    tiles.map(Op.MULTIPLY, half, weight, oneHalf, 1);
    return half;
  }

  int row(int tile, int row) {
    return tiles.row(tile, row);
  }

  /** Frees a tile and all that came after it. */
  void release(int tile) {
    tiles.pop(tile);
  }
}
