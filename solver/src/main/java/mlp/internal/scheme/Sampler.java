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
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.model.SecondPoint;
import mlp.internal.model.TileLayout;
import mlp.internal.model.TimeChange;
import mlp.internal.path.Motion;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The steps that schemes are written in, on one thread's tiles. A method that returns a tile has
 * pushed it. The tiles follow {@link TileLayout} and {@link Leg}.
 */
public final class Sampler {
  static final Map<TimeDensity, Program> DENSITIES =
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
  private final TileLayout layout;
  private final Leg legRows;
  private final Integrands integrands;
  private final @Nullable Routine placeY;
  private final @Nullable TimeChange timeChange;
  private final int rowsOfF;
  private final int oneHalf;
  private final boolean anchorsInside;
  private final boolean movesIdly;
  private boolean valuesOnly;

  public Sampler(Model model, Workspace tiles, BooleanSupplier cancelled) {
    this.model = model;
    this.tiles = tiles;
    this.motion = model.dynamics().bind(tiles);
    this.functions = model.functions().bind(tiles);
    DENSITIES.forEach((density, program) -> densities.put(density, program.bind(tiles)));
    this.unknowns = model.unknowns();
    this.layout = model.layout();
    this.legRows = Leg.of(model);
    this.rowsOfF = rowsOfF(model);
    this.placeY = model.secondPoint() == null ? null : model.secondPoint().placing().bind(tiles);
    this.timeChange = model.windows().timeChange();
    this.oneHalf = tiles.constant(0.5);
    this.anchorsInside = model.traits().readsGradient() && model.form() == GradientForm.WEIGHT;
    this.movesIdly = model.dynamics().weighsWithoutMoving() && !model.traits().readsXAtZero();
    this.check = new FiniteCheck(model, tiles, motion);
    this.replays = new Replays(tiles, layout.pointRows());
    this.summation = new Summation(tiles, layout.pointRows(), replays, cancelled);
    this.integrands = new Integrands(model, tiles, motion, check, summation);
  }

  /** The rows that {@link #f} gives. */
  static int rowsOfF(Model model) {
    return model.layout().estimateRows(model.form() == GradientForm.THROUGH_F);
  }

  Integrands integrands() {
    return integrands;
  }

  public Summation summation() {
    return summation;
  }

  /** Checks gradients too, which is slower, to find the origin of a number that is not finite. */
  public void setThorough(boolean thorough) {
    check.thorough = thorough;
    setSweeps(true);
  }

  /** Without sweeps along the paths, the gradient rows of a chain's samples stay as they are. */
  public void setSweeps(boolean sweeps) {
    integrands.sweeps = sweeps;
    // Automatic steps are fused one at a time.
    replays.setEnabled(
        sweeps && !check.thorough && model.functions().isOnTiles() && !model.hasAutomaticSteps());
  }

  /** From here on, the gradient rows mean nothing, unless f reads them. It saves their work. */
  public void skipGradients() {
    valuesOnly = !model.traits().readsGradient();
    integrands.sweeps = !valuesOnly;
  }

  /** The estimate at a point on the horizon, where it is g itself; without a gradient if rough. */
  public int onHorizon(int point, boolean gradient) {
    if (!gradient) {
      return g(point);
    }
    int out = tiles.pushZeros(layout.estimateRows(true));
    functions.gWithGradient(point, tiles.constant(1), out, row(out, unknowns), 1);
    check.g(point, out, 1);
    return out;
  }

  int legToHorizon(int at) {
    int leg = tiles.push(legRows.weightRow());
    tiles.copy(row(at, Rows.ROOT), row(leg, Rows.ROOT), 1);
    motion.draw(at, leg);
    summation.count(model.dynamics().drawsPerPath());
    move(at, leg);
    return leg;
  }

  /** {@code atZero} promises that only {@link #fAtZero} will be asked at the end. */
  int legToRandomTime(TimeDensity density, double tilt, int at, int weight, boolean atZero) {
    int leg = tiles.push(legRows.rows());
    int timing = row(leg, legRows.weightRow());
    if (density.isTilted()) {
      tiles.fill(row(timing, Leg.TILT), 1, tilt);
    }
    tiles.uniforms(row(timing, Leg.UNIFORM));
    Routine law = Objects.requireNonNull(densities.get(density));
    if (timeChange == null) {
      law.run(at, leg, end(leg), weight, timing);
    } else {
      int changed = tiles.push(1);
      timeChange.change(tiles, at, changed);
      law.run(changed, leg, end(leg), weight, timing);
      timeChange.changeBack(tiles, at, leg, end(leg), timing);
      tiles.pop(changed);
    }
    motion.draw(at, leg);
    summation.count(1 + model.dynamics().drawsPerPath());
    if (!(atZero && movesIdly) || check.thorough) {
      move(at, leg);
    }
    arrive(end(leg), !atZero);
    return leg;
  }

  void mirror(int at, int leg) {
    motion.mirror(leg);
    move(at, leg);
  }

  /** A second leg, from {@link #legToRandomTime}'s with the opposite diffusion. */
  int mirrorImage(int at, int leg) {
    int twin = tiles.push(legRows.weightRow() + 1);
    tiles.copy(leg, twin, legRows.endRow() + Rows.X);
    tiles.copy(row(leg, legRows.weightRow()), row(twin, legRows.weightRow()), 1);
    mirror(at, twin);
    arrive(end(twin), true);
    return twin;
  }

  private void move(int at, int leg) {
    motion.move(at, leg, end(leg));
    check.path(at, leg, end(leg), summation.active());
  }

  /** Completes a point at which f will be taken. */
  private void arrive(int point, boolean anchored) {
    SecondPoint y = model.secondPoint();
    if (y != null && placeY != null) {
      int marks = tiles.push(y.formula().rows());
      y.formula().draw(tiles, marks);
      summation.count(y.formula().rows());
      placeY.run(point, marks, 0);
      tiles.pop(marks);
    }
    if (anchorsInside && anchored) {
      anchorAtG(point);
    }
  }

  int end(int leg) {
    return row(leg, legRows.endRow());
  }

  /** The y of a non-local point, as a single point. */
  int second(int point) {
    return row(point, layout.secondPointRow());
  }

  int anchor(int point) {
    return row(point, layout.anchorRow());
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
    int f = tiles.push(rowsOfF);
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

  /** An inner estimate, from means that each sample a single point. */
  int sumAtBothPoints(List<Mean> means, int at) {
    int estimate = sumOfMeans(means, at);
    if (layout.nonlocal()) {
      int atY = tiles.push(unknowns);
      int y = tiles.pushZeros(layout.pointRows());
      tiles.copy(second(at), y, layout.anchorRow());
      if (anchorsInside) {
        anchorAtG(y);
      }
      tiles.copy(sumOfMeans(means, y), atY, unknowns);
      tiles.pop(y);
    }
    return estimate;
  }

  int g(int point) {
    int values = tiles.push(unknowns);
    functions.g(point, values, summation.active());
    check.g(point, values, summation.active());
    return values;
  }

  /** Returns g at the end of a leg, and adds weight·∇_x g to the gradients of {@code out}. */
  int gAddingGradient(int at, int leg, int weight, int out) {
    if (valuesOnly) {
      return g(end(leg));
    }
    int values = tiles.push(unknowns);
    boolean direct = model.dynamics().isTranslation();
    int slopes = direct ? row(out, unknowns) : tiles.pushZeros(unknowns * model.dimension());
    functions.gWithGradient(end(leg), weight, values, slopes, summation.active());
    check.g(end(leg), values, summation.active());
    check.slopes(end(leg), slopes, summation.active());
    if (!direct) {
      integrands.addPullbacks(at, leg, values, slopes, weight, true, out);
    }
    return values;
  }

  int f(int point, int estimate) {
    int values = tiles.push(rowsOfF);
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

  /** Adds weight·values·(T − t) to the values of {@code out}. */
  void addTimesRemaining(int at, int values, int weight, int out) {
    int factor = tiles.push(1);
    tiles.map(Op.MULTIPLY, factor, at, at, 1);
    tiles.map(Op.MULTIPLY, factor, factor, weight, 1);
    addRows(values, unknowns, factor, out);
    tiles.pop(factor);
  }

  void addRows(int tile, int rows, int weight, int out) {
    tiles.addScaled(out, tile, weight, rows);
  }

  void addTwice(int values, int out) {
    tiles.map(Op.ADD, out, values, values, unknowns);
  }

  /** Of two tiles that {@link #f} gave. */
  void subtract(int values, int others) {
    tiles.map(Op.SUBTRACT, values, values, others, rowsOfF);
  }

  void subtractValues(int values, int others) {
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
