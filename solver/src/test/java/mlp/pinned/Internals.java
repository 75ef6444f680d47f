package mlp.pinned;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.answer.Answer;
import mlp.internal.block.Block;
import mlp.internal.block.Outcome;
import mlp.internal.block.Piece;
import mlp.internal.block.Worker;
import mlp.internal.engine.ThreadEngine;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.path.Pairing;
import mlp.internal.quasi.Points;
import mlp.internal.run.Progress;
import mlp.internal.run.Runner;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.scheme.Term;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.internal.spec.Fingerprint;
import mlp.internal.transform.Candidate;
import mlp.internal.transform.guide.Fit;
import mlp.internal.transform.guide.Guide;
import mlp.pinned.PinnedJob.Gradient;

/**
 * A compiled {@link PinnedJob}. The pins reach the solver's internals through this class alone, so
 * it follows their renaming while the jobs and the recorded text stay as they are.
 */
public final class Internals {
  private static final Map<List<Object>, Internals> COMPILED = new HashMap<>();

  /** Far below the draws at which a run opens a block, and no less than a leaf of a sum. */
  private static final double LIGHT_DRAWS = 1 << 18;

  private final Problem problem;

  /** The time steps of a series. */
  public enum Steps {
    GIVEN(Pairing.NONE, 0),
    /** Twice the given steps minus the given steps. */
    GIVEN_DIFFERENCE(Pairing.DIFFERENCE, 0),
    /** Automatic steps in one cell, whose samples are short enough to be fused. */
    ONE(Pairing.NONE, 1),
    ONE_DIFFERENCE(Pairing.DIFFERENCE, 1),
    FOUR(Pairing.NONE, 4),
    /** Four automatic steps minus two. */
    DIFFERENCE(Pairing.DIFFERENCE, 2);

    private final Pairing pairing;
    private final int cells;

    Steps(Pairing pairing, int cells) {
      this.pairing = pairing;
      this.cells = cells;
    }
  }

  /** The first samples of a top-level term, where 0 is the terminal one. */
  public record Samples(boolean classic, int m, Steps steps, int term, int count) {}

  /** The bytes of a block, and the most means that lay between it and one of its pieces. */
  public record Assembled(byte[] bytes, int depth) {}

  private Internals(PinnedJob job, Gradient gradient) {
    Problem plain =
        Problem.of(Known.spec(job.equation(gradient), job.method(gradient), PinnedJob.X));
    problem = job.isGuided() ? plain.under(fit(plain, false)) : plain;
  }

  /** Kept for the other tests, since a fit is slow. */
  public static Internals of(PinnedJob job, Gradient gradient) {
    return COMPILED.computeIfAbsent(List.of(job, gradient), key -> new Internals(job, gradient));
  }

  private static Fit fit(Problem plain, boolean enriched) {
    String key = "fit " + Fit.VERSION + (enriched ? ", enriched" : "");
    Candidate candidate =
        new Guide()
            .candidates(plain.model()).stream()
                .filter(each -> each.key().equals(key))
                .findFirst()
                .orElseThrow();
    return Fit.read(candidate.prepare(plain.model(), ScalarKernel.INSTANCE, () -> {}));
  }

  static String hash(byte[] bytes) {
    return Fingerprint.of(bytes).toString();
  }

  /** The form of its gradient and the hash of its fit, as the keys of its blocks have them. */
  String name() {
    return problem.name();
  }

  byte[] fitBytes() {
    return ((Fit) problem.transforms().get(0)).bytes();
  }

  public boolean hasAutomaticSteps() {
    return problem.model().hasAutomaticSteps();
  }

  /** A plain series first, and then a difference if it has steps. */
  public List<Steps> steps() {
    if (hasAutomaticSteps()) {
      return List.of(Steps.FOUR, Steps.DIFFERENCE);
    }
    return problem.model().paths().hasGivenSteps()
        ? List.of(Steps.GIVEN, Steps.GIVEN_DIFFERENCE)
        : List.of(Steps.GIVEN);
  }

  private Series series(Samples samples) {
    Steps steps = samples.steps();
    boolean mirrored = !samples.classic() && samples.term() != 2;
    Variant variant =
        new Variant(samples.classic(), samples.m(), mirrored, steps.pairing, steps.cells);
    return new Series(problem, variant, 0, samples.term());
  }

  private Block block(Samples samples) {
    return series(samples).blockAt(0, samples.count());
  }

  private Piece piece(Samples samples) {
    return Piece.of(block(samples), series(samples).term(), problem.model().lanes(), 0);
  }

  /** The name of the block in a checkpoint. */
  String name(Samples samples) {
    return piece(samples).name();
  }

  /** The draws of one sample. */
  public double draws(Samples samples) {
    return series(samples).term().draws();
  }

  /** The block's outcome as a checkpoint holds it, from the scalar kernel. */
  public byte[] bytes(Samples samples) {
    return bytes(samples, ScalarKernel.INSTANCE);
  }

  public byte[] bytes(Samples samples, Kernel kernel) {
    Block block = block(samples);
    Outcome outcome =
        Worker.of(problem::model, block.variant(), kernel, () -> false).run(block, List.of(), null);
    assertThat(outcome.failure()).isNull();
    return outcome.bytes();
  }

  /** So many samples of a series on some points, or on random ones for null, block by block. */
  Series sampled(Samples samples, Points points, Kernel kernel, List<byte[]> outcomes) {
    Series series = points == null ? series(samples) : series(samples).on(points);
    Worker worker = Worker.of(problem::model, series.variant(), kernel, () -> false);
    while (series.count() < samples.count()) {
      Block block = series.blockAt(series.count(), samples.count());
      Outcome outcome = worker.run(block, List.of(), null);
      assertThat(outcome.failure()).isNull();
      series.add(block, outcome);
      outcomes.add(outcome.bytes());
    }
    return series;
  }

  /** Opens a block that is too light for a run to open, and computes it piece by piece. */
  public Assembled inPieces(Samples samples) throws ReflectiveOperationException {
    Block block = block(samples);
    Piece whole = piece(samples);
    var open =
        Piece.class.getDeclaredMethod("openTile", Term.class, int.class, int.class, double.class);
    open.setAccessible(true);
    open.invoke(
        whole, series(samples).term(), (int) block.count(), problem.model().lanes(), LIGHT_DRAWS);
    List<Piece> leaves = new ArrayList<>();
    whole.forEachLeaf(leaves::add);
    Worker worker = Worker.of(problem::model, block.variant(), ScalarKernel.INSTANCE, () -> false);
    Outcome outcome = null;
    for (Piece leaf : leaves) {
      outcome = leaf.finish(worker.run(block, leaf.route(), null), () -> worker);
    }
    int depth = leaves.stream().mapToInt(leaf -> leaf.route().size()).max().orElseThrow();
    return new Assembled(outcome.bytes(), depth);
  }

  /** Runs a job, and gives its answers and the keys that it stored as lines of text. */
  static List<String> solve(Equation equation, Method method) {
    Runs.Memory cache = new Runs.Memory();
    List<String> lines = new ArrayList<>();
    new Runner(new ThreadEngine(2), cache, KernelChoice.SCALAR, 0, Progress.NONE, () -> false)
        .solve(
            List.of(Known.spec(equation, method, PinnedJob.X)),
            (index, answers) -> answers.forEach(answer -> describe(answer, lines)));
    List<String> keys = cache.entries.keySet().stream().map(Object::toString).sorted().toList();
    lines.add("keys: " + keys.size() + ", " + Fingerprint.of(String.join(" ", keys)));
    return lines;
  }

  private static void describe(Answer a, List<String> lines) {
    lines.add(a.unknown() + ": " + a.status().name() + ", m = " + a.samples() + ", " + a.draws());
    lines.add("value, error, bound: " + exact(a.value(), a.standardError(), a.errorBound()));
    lines.add("bias, of steps: " + exact(a.biasEstimate(), a.timeStepBias()));
    lines.add("gradient, " + a.gradientForm() + ": " + exact(a.gradient()));
    lines.add("its error: " + exact(a.gradientStandardError()));
    lines.add("its bound: " + exact(a.gradientErrorBound()));
    for (Answer.Level level : a.levels()) {
      String counts = level.samples() + ", " + level.draws();
      lines.add(
          "level " + level.level() + ": " + counts + ", " + exact(level.mean(), level.variance()));
    }
    Answer.Guided guide = a.guide();
    if (guide != null) {
      String figures = exact(guide.guess(), guide.spreadWithout(), guide.spreadWith());
      lines.add("guide on " + guide.features() + ": " + figures);
    }
    if (a.message() != null) {
      lines.add("message: " + a.message());
    }
    a.warnings().forEach(warning -> lines.add("warning: " + warning));
  }

  /** In hexadecimal, since the shortest decimal form depends on the JDK. */
  private static String exact(double... numbers) {
    return numbers == null
        ? "none"
        : String.join(" ", Arrays.stream(numbers).mapToObj(Double::toHexString).toList());
  }
}
