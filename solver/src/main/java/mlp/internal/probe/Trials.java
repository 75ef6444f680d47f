package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.Property;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;
import mlp.internal.operator.Mixture;
import mlp.internal.operator.Tilt;
import mlp.internal.path.Pairing;
import mlp.internal.path.PathCompiler;
import mlp.internal.path.Resolution;
import mlp.internal.scheme.Sampler;
import mlp.internal.scheme.Summation;
import mlp.internal.scheme.Trial;
import mlp.internal.step.Rows;

/** Draws trial paths from any {@link Mixture}, and keeps each one. They ignore the job's seed. */
final class Trials {
  private static final int LANES = 16;

  /**
   * Tuned: steps are unstable if paths get so many times as far as with so many times the steps.
   */
  private static final double UNSTABLE = 3;

  private static final int REFINEMENT = 4;
  private static final int MOST_CELLS = 512;

  /**
   * One trial.
   *
   * @param latent of its first path, as are the part of the time and the point at the end
   * @param logWeight of its own law over the one that it was drawn from
   * @param estimate without that weight
   */
  record Sample(double[] latent, double part, double logWeight, double[] estimate, double[] end) {}

  final Model model;
  final Latent layout;

  /** Of the estimates. */
  final double scale;

  private final Recorder recorder = new Recorder();
  private final Workspace tiles;
  private final Sampler sampler;
  private final int start;
  private final int weight;
  private final Runnable checkCancelled;
  private long batches;
  private long draws;

  private Trials(Model own, int cells, boolean steers, Kernel kernel, Runnable checkCancelled) {
    Semilinear equation = own.equation();
    Model full =
        !steers
            ? own
            : own.rewritten(
                new Semilinear(
                    equation.operator().under(recorder),
                    equation.formulas(),
                    equation.properties()),
                WayBack.NONE);
    Resolution steps =
        full.paths().hasGivenSteps() ? Resolution.PROBED : new Resolution(Pairing.NONE, cells);
    this.model = steps.cells() == 0 ? full : full.at(steps);
    this.layout = steers ? model.paths().latent() : Latent.withoutJumps(1, 0);
    this.tiles = new Workspace(kernel, LANES);
    this.sampler = new Sampler(model, tiles, () -> false);
    this.start = model.startIn(tiles);
    this.scale = own.scale();
    this.weight = tiles.constant(scale);
    this.checkCancelled = checkCancelled;
  }

  /** The cells are those of automatic steps, or 0 for the model's own. */
  static Trials steered(Model model, int cells, Kernel kernel, Runnable checkCancelled) {
    return new Trials(model, cells, true, kernel, checkCancelled);
  }

  /** Points at the ends of ordinary paths, indexed [row][point]. */
  static double[][] ordinaryEnds(
      Model model, int cells, Kernel kernel, Trial.Kind kind, int count) {
    Trials trials = new Trials(model, cells, false, kernel, () -> {});
    return ends(trials.draw(kind, trials.ordinary(), count));
  }

  /** Steps so long that the paths blow up would show events that the process does not have. */
  static int stableCells(Model model, Kernel kernel) {
    int cells = 0;
    double reach = model.hasAutomaticSteps() ? reach(model, 0, kernel) : 0;
    for (int finer = REFINEMENT * PathCompiler.FIRST_CELLS;
        model.hasAutomaticSteps() && !model.has(Property.COSTLY_STEPS) && finer <= MOST_CELLS;
        finer *= REFINEMENT) {
      double next = reach(model, finer, kernel);
      if (reach <= UNSTABLE * next) {
        break;
      }
      cells = finer;
      reach = next;
    }
    return cells;
  }

  /** The mean distance from the start to the end of a path; NaN if none has an end. */
  private static double reach(Model model, int cells, Kernel kernel) {
    double[][] ends = ordinaryEnds(model, cells, kernel, Trial.Kind.TERMINAL, 4 * LANES);
    double sum = ends.length == 0 ? Double.NaN : 0;
    for (int i = 0; ends.length > 0 && i < model.dimension(); i++) {
      for (double end : ends[Rows.X + i]) {
        sum += Math.abs(end - model.start()[i]) / ends[0].length;
      }
    }
    return sum;
  }

  static double[][] ends(List<Sample> samples) {
    double[][] rows = new double[samples.isEmpty() ? 0 : samples.get(0).end.length][samples.size()];
    for (int i = 0; i < samples.size(); i++) {
      for (int row = 0; row < rows.length; row++) {
        rows[row][i] = samples.get(i).end[row];
      }
    }
    return rows;
  }

  Mixture ordinary() {
    return Mixture.of(Lean.none(layout));
  }

  long draws() {
    return draws;
  }

  /** A tile in which a function leaves its domain is dropped. */
  List<Sample> draw(Trial.Kind kind, Mixture law, int count) {
    checkCancelled.run();
    Trial term = new Trial(model, kind);
    StreamKey key = StreamKey.of(++batches);
    Summation summation = sampler.summation();
    List<Sample> samples = new ArrayList<>();
    summation.begin(key, List.of(), null);
    for (int done = 0; done < count; done += LANES) {
      int out = tiles.pushZeros(term.rows());
      recorder.begin(law, kind == Trial.Kind.RELAY ? 2 : 1);
      try {
        if (done == 0) {
          term.prepare(sampler, start);
        }
        summation.addTop(sampler, term, key, done, LANES, start, weight, out);
        keep(out, term.rows(), samples);
      } catch (NumericalFailure reportedByTheRunIfReal) {
        summation.begin(key.child(done), List.of(), null);
      }
      tiles.pop(out);
    }
    draws += (long) (count * term.draws());
    return samples;
  }

  private void keep(int out, int termRows, List<Sample> samples) {
    int rows = model.quantities().rows();
    for (int lane = 0; lane < LANES; lane++) {
      double[] estimate = tiles.readLane(out, lane, new double[rows]);
      double[] end = tiles.readLane(tiles.row(out, rows), lane, new double[termRows - rows]);
      if (Double.isFinite(recorder.logWeights[lane]) && isFinite(estimate, model.unknowns())) {
        samples.add(
            new Sample(
                recorder.latents[lane],
                recorder.parts[lane],
                recorder.logWeights[lane],
                estimate,
                end));
      }
    }
  }

  private static boolean isFinite(double[] numbers, int count) {
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(numbers[i])) {
        return false;
      }
    }
    return true;
  }

  /**
   * Steers the first paths of a tile's samples, and notes their weights instead of applying them.
   */
  private static final class Recorder implements Tilt {
    final double[][] latents = new double[LANES][0];
    final double[] parts = new double[LANES];
    final double[] logWeights = new double[LANES];
    private Mixture steered = new Mixture(List.of());
    private int steeredPaths;
    private int weighed;

    void begin(Mixture law, int paths) {
      steered = law;
      steeredPaths = paths;
      weighed = 0;
      Arrays.fill(logWeights, 0);
    }

    @Override
    public Lean pick(double uniform) {
      Lean lean = steered.pick(uniform);
      return weighed < steeredPaths * LANES ? lean : Lean.none(lean.layout);
    }

    @Override
    public double weight(double[] latent, double part) {
      if (weighed < LANES) {
        latents[weighed] = latent.clone();
        parts[weighed] = part;
      }
      if (weighed < steeredPaths * LANES) {
        logWeights[weighed % LANES] += steered.logWeight(latent, part);
      }
      weighed++;
      return 1;
    }

    @Override
    public double centre(int unknown) {
      return 0;
    }
  }
}
