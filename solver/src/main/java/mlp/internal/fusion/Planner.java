package mlp.internal.fusion;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import mlp.internal.fusion.Scheduler.Stage;
import mlp.internal.kernel.Fuser;
import mlp.internal.kernel.Tape;

/** Turns a tape into a plan: each of the {@link Scheduler}'s stages becomes a step. */
final class Planner {
  /** With more loops over tiles than these, compiling them takes too long. */
  private static final int MOST_LOOPS = 16;

  /** A plan keeps single rows that a sample would overwrite, but may take no more tiles. */
  private static final int SPARE_ROWS = 256;

  /** What a call costs besides its cells, in cells. */
  private static final int CALL_CELLS = 64;

  /** Tuned: so many saved cells count as one, so a pass is compiled once it has lost as long. */
  private static final int CELLS_PER_SAVING = 512;

  private final Fuser fuser;
  private final int lanes;
  private final Allocator places;
  private final List<FusedStep> steps = new ArrayList<>();
  private final Set<Fuser.Compiled> neededLoops = new LinkedHashSet<>();

  private Planner(Fuser fuser, int lanes, int mostRows) {
    this.fuser = fuser;
    this.lanes = lanes;
    this.places = new Allocator(lanes, mostRows);
  }

  /** Throws {@link Unfit} before it has anything compiled. */
  static FusedPlan plan(List<Tape.Entry> tape, int scratchRows, int lanes, Fuser fuser) {
    return new Planner(fuser, lanes, scratchRows + SPARE_ROWS)
        .plan(Scheduler.schedule(Trace.of(tape)));
  }

  private FusedPlan plan(List<Stage> stages) {
    for (Stage stage : stages) {
      TracedValue first = stage.computed().get(0);
      if (first.kind instanceof TracedValue.Drawn drawn && drawn.normal()) {
        int size = first.rows * lanes;
        boolean read = stage.kept().contains(first);
        steps.add(
            read
                ? FusedStep.normals(places.ofNoise(first, 0).offset(), size)
                : FusedStep.skip(size));
      } else if (first.isApart()) {
        steps.add(alone(first));
      } else if (stage.shape() == 1) {
        addRows(stage);
      } else {
        addTiles(stage);
      }
      places.keepOnly(stage.live());
    }
    Unfit.unless(neededLoops.size() <= MOST_LOOPS);
    neededLoops.forEach(Fuser.Compiled::request);
    return new FusedPlan(
        steps,
        List.copyOf(neededLoops),
        places.scratchRows(),
        places.noiseSize(),
        stages.stream()
            .anyMatch(stage -> stage.computed().get(0).kind instanceof TracedValue.Drawn));
  }

  private void addTiles(Stage stage) {
    for (TracedValue value : stage.computed()) {
      if (value.kind instanceof TracedValue.Folded folded) {
        steps.add(FusedStep.fill(places.of(value), folded.reduction().start()));
      }
    }
    PassWriter writer = new PassWriter(stage, places);
    Fuser.Compiled loop = fuser.loopOf(writer.pass());
    neededLoops.add(loop);
    steps.add(FusedStep.tiles(loop, writer.addresses(), stage.shape() * lanes));
  }

  private void addRows(Stage stage) {
    List<FusedStep> opByOp = new ArrayList<>();
    List<FusedStep> writes = new ArrayList<>();
    for (TracedValue value : stage.computed()) {
      (value.kind instanceof TracedValue.Written ? writes : opByOp).add(alone(value));
    }
    opByOp.addAll(writes);
    if (opByOp.size() == 1) {
      steps.addAll(opByOp);
      return;
    }
    PassWriter writer = new PassWriter(stage, places);
    long saving = Math.max(1, (opByOp.size() - 1L) * (CALL_CELLS + lanes) / CELLS_PER_SAVING);
    Fuser.Compiled loop = fuser.loopOf(writer.pass());
    steps.add(FusedStep.rows(loop, writer.addresses(), opByOp.toArray(new FusedStep[0]), saving));
  }

  /**
   * One value, from memory to memory. Only an operation or a product can be of more than one row.
   */
  private FusedStep alone(TracedValue value) {
    List<TracedValue> arguments = value.arguments;
    if (value.kind instanceof TracedValue.Mapped mapped) {
      Address a = places.of(arguments.get(0));
      Address b = places.of(arguments.get(Math.min(1, arguments.size() - 1)));
      Address c = places.of(arguments.get(arguments.size() - 1));
      return FusedStep.map(mapped.op(), places.of(value), a, b, c, value.rows * lanes);
    } else if (value.kind instanceof TracedValue.Product product) {
      return FusedStep.multiply(product.matrix(), places.of(value), places.of(arguments.get(0)));
    } else if (value.kind instanceof TracedValue.Part part) {
      return FusedStep.copy(places.ofPart(arguments.get(0), part.row()), places.of(value));
    } else if (value.kind instanceof TracedValue.Constant number) {
      return FusedStep.fill(places.of(value), number.value());
    } else if (value.kind instanceof TracedValue.Noise noise) {
      return FusedStep.widen(places.ofNoise(arguments.get(0), noise.row()), places.of(value));
    } else if (value.kind instanceof TracedValue.Checked) {
      return FusedStep.requireFinite(places.of(arguments.get(0)));
    } else if (value.kind instanceof TracedValue.Written) {
      return FusedStep.copy(places.of(arguments.get(0)), places.of(value));
    }
    return FusedStep.uniforms(places.of(value));
  }
}
