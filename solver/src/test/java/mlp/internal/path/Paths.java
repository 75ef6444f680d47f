package mlp.internal.path;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.GradientChoice;
import mlp.internal.model.Model;
import mlp.internal.spec.CaseSpec;
import mlp.internal.step.Rows;

/**
 * Samples the paths of a process, without a scheme around them. It is the only class of these tests
 * that knows the solver's internals. Each setter changes this object and returns it.
 *
 * <p>Paths start after 0 and end before the horizon, so that t, T − t, the duration and its root
 * all differ. Every other tile holds mirror images, so each test of a law tests theirs too.
 */
final class Paths {
  static final double HORIZON = 1;
  static final double FROM = 0.2;
  static final double TO = 0.9;
  static final double DURATION = TO - FROM;

  /** The steps that a path takes under {@code Diffusion.euler(5)}: ⌈5 (T − t)/T⌉. */
  static final int STEPS_OF_FIVE = 4;

  private static final int LANES = 256;

  /** Gradients are asked for times this number, and added to it, since the schemes do both. */
  private static final double SCALE = 2;

  /**
   * One path, which carries a payoff φ.
   *
   * @param factor Γ, the chance that the path met no absorbing wall
   * @param source S, what it gathered on the walls
   * @param value S + Γ φ(X)
   * @param weight Z, where ∇ E[Γ φ(X)] = E[φ(X) Z]; empty if the process has none
   * @param byWeight φ(X) Z + ∇S; empty if there is no weight
   * @param pullback the gradient of the value in the start, on the same noise
   */
  record Path(
      double[] end,
      double factor,
      double source,
      double value,
      double[] weight,
      double[] byWeight,
      double[] pullback) {}

  /** The two paths of a pair share their noise if they have the same seed. */
  enum Member {
    SINGLE,
    COARSE,
    FINE;

    /** Its steps, if a single path takes so many. */
    int steps(int single) {
      return this == FINE ? 2 * single : single;
    }
  }

  private final Diffusion process;
  private double[] start;
  private double to = TO;
  private boolean forward;
  private boolean system;
  private int cells;
  private Member member = Member.SINGLE;
  private IntPredicate mirrorsTile = tile -> tile % 2 == 1;
  private int count = 1 << 14;
  private long seed = 1;
  private boolean stored;

  private Paths(Diffusion process, double[] start) {
    this.process = process;
    this.start = start;
  }

  static Paths of(Diffusion process, double... start) {
    return new Paths(process, start);
  }

  double[] start() {
    return start.clone();
  }

  Paths startingAt(double... x) {
    start = x;
    return this;
  }

  Paths until(double time) {
    to = time;
    return this;
  }

  /** Of a forward equation, whose paths see the time fall from T − FROM to T − TO. */
  Paths forward() {
    forward = true;
    return this;
  }

  /** As the second unknown of a system of two sees them. */
  Paths ofSecondUnknown() {
    system = true;
    return this;
  }

  /** Where the solver chooses the steps: how many cells lie between two break points. */
  Paths cells(int number) {
    cells = number;
    return this;
  }

  Paths as(Member ofPair) {
    member = ofPair;
    return this;
  }

  /** Mirrors all paths, or none. */
  Paths mirrored(boolean all) {
    mirrorsTile = tile -> all;
    return this;
  }

  /** Keeps all of a chain's steps in memory, however many they are. */
  Paths stored() {
    stored = true;
    return this;
  }

  private Dynamics dynamics(Model model) {
    return stored && model.dynamics() instanceof ChainDynamics c
        ? new ChainDynamics(
            c.dimension(),
            c.grid(),
            c.noise(),
            c.merger(),
            c.programs(),
            c.drawsAtOnce(),
            c.grid().steps(),
            c.tilting(),
            c.dated())
        : model.dynamics();
  }

  int rows() {
    return dynamics(model()).pathRows();
  }

  Paths count(int paths) {
    count = paths;
    return this;
  }

  Paths seed(long value) {
    seed = value;
    return this;
  }

  /** With φ = 1, and without gradients, which take most of the time. */
  List<Path> sample() {
    return sample(Payoff.constant(1), false);
  }

  List<Path> sample(Payoff payoff) {
    return sample(payoff, true);
  }

  private List<Path> sample(Payoff payoff, boolean gradients) {
    Batch batch = new Batch(model(), payoff);
    List<Path> paths = new ArrayList<>();
    for (int tile = 0; paths.size() < count; tile++) {
      batch.move(mirrorsTile.test(tile));
      batch.addTo(paths, gradients);
    }
    return paths.subList(0, count);
  }

  private Model model() {
    int d = start.length;
    List<String> zeros = List.of("0", "0");
    Equation equation =
        (system
                ? Equation.system(d, HORIZON, List.of("u", "v"), zeros, zeros)
                : Equation.of(d, HORIZON, "0", "0"))
            .with(process);
    Method method = Method.coupled().pathwiseGradient(false);
    CaseSpec job = Known.spec(forward ? equation.forward() : equation, method, start);
    double t = forward ? HORIZON - FROM : FROM;
    Pairing pairing =
        switch (member) {
          case SINGLE -> Pairing.NONE;
          case COARSE -> Pairing.COARSE;
          case FINE -> Pairing.FINE;
        };
    return Model.of(
            new CaseSpec(job.equation(), job.process(), t, job.x(), job.method(), null),
            GradientChoice.Findings.NONE)
        .at(new Resolution(pairing, cells));
  }

  /** Drives one tile of paths after another, in the order of calls that the schemes keep. */
  private final class Batch {
    private final Workspace tiles = new Workspace(ScalarKernel.INSTANCE, LANES);
    private final int d = start.length;
    private final int unknown = system ? 1 : 0;
    private final Model model;
    private final Payoff payoff;
    private final Motion motion;
    private final int from;
    private final int path;
    private final int end;

    Batch(Model model, Payoff payoff) {
      this.model = model;
      this.payoff = payoff;
      motion = dynamics(model).bind(tiles);
      from = model.startIn(tiles);
      path = tiles.push(dynamics(model).pathRows());
      end = tiles.pushZeros(model.layout().pointRows());
      tiles.seed(StreamKey.of(seed));
    }

    void addTo(List<Path> paths, boolean gradients) {
      int mark = tiles.push(0);
      double[][] ends = lanes(tiles.row(end, Rows.X), d);
      boolean carries = model.dynamics().hasFactor();
      double[][] factors = carries ? lanes(motion.factors(path), 2 * model.unknowns()) : null;
      double[][] none = new double[LANES][0];
      double[][] weights = gradients && model.form().usesWeight() ? weights() : none;
      double[][] pullbacks = gradients ? pullbacks(payoff, ends) : none;
      double[][] ofSource = gradients && carries ? pullbacks(Payoff.constant(0), ends) : none;
      tiles.pop(mark);
      for (int lane = 1; lane < LANES; lane++) {
        double factor = carries ? factors[lane][unknown] : 1;
        double source = carries ? factors[lane][model.unknowns() + unknown] : 0;
        double paid = payoff.value().applyAsDouble(ends[lane]);
        double[] byWeight = new double[weights[lane].length];
        for (int i = 0; i < byWeight.length; i++) {
          byWeight[i] = paid * weights[lane][i] + (carries ? ofSource[lane][i] : 0);
        }
        double value = source + factor * paid;
        paths.add(
            new Path(ends[lane], factor, source, value, weights[lane], byWeight, pullbacks[lane]));
      }
    }

    /** The first lane runs at other times and is dropped, so that no lane may rely on it. */
    void move(boolean mirrored) {
      tiles.fill(tiles.row(path, Rows.ROOT), 1, Math.sqrt(to - FROM));
      tiles.set(from, Rows.ROOT, 0, 0.2);
      tiles.set(path, Rows.ROOT, 0, 0.1);
      motion.draw(from, path);
      motion.move(from, path, end);
      if (mirrored) {
        motion.mirror(path);
        motion.move(from, path, end);
      }
    }

    private double[][] weights() {
      int out = pushOutput();
      motion.addWeight(from, path, unknown, tiles.constant(SCALE), out);
      return readOutput(out);
    }

    private double[][] pullbacks(Payoff of, double[][] ends) {
      int gradient = tiles.push(d);
      int seeds = tiles.push(2);
      for (int lane = 0; lane < LANES; lane++) {
        double[] slopes = of.gradient().apply(ends[lane]);
        for (int i = 0; i < d; i++) {
          tiles.set(gradient, i, lane, SCALE * slopes[i]);
        }
        tiles.set(seeds, 0, lane, SCALE * of.value().applyAsDouble(ends[lane]));
        tiles.set(seeds, 1, lane, SCALE);
      }
      int out = pushOutput();
      motion.addPullback(from, path, end, unknown, gradient, seeds, out);
      return readOutput(out);
    }

    private int pushOutput() {
      int out = tiles.push(d);
      tiles.fill(out, d, SCALE);
      return out;
    }

    private double[][] readOutput(int out) {
      double[][] lanes = lanes(out, d);
      for (double[] lane : lanes) {
        for (int i = 0; i < d; i++) {
          lane[i] = lane[i] / SCALE - 1;
        }
      }
      return lanes;
    }

    private double[][] lanes(int tile, int rows) {
      double[][] lanes = new double[LANES][];
      for (int lane = 0; lane < LANES; lane++) {
        lanes[lane] = tiles.readLane(tile, lane, new double[rows]);
      }
      return lanes;
    }
  }
}
