package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import mlp.internal.block.Block;
import mlp.internal.block.Moments;
import mlp.internal.block.Tally;
import mlp.internal.difference.Shifts;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.scheme.Scheme;
import mlp.internal.spec.Bytes;

/** One block of a {@link ReverseSweep}, of whose rows some derivatives take theirs. */
record SweepTask(
    ReverseSweep sweep,
    String hostName,
    Block block,
    List<TwinRows> members,
    double drawsOfSample,
    double workPerDraw)
    implements RowsTask {
  @Override
  public String name() {
    return RowsTask.name(hostName, block) + sweep.name();
  }

  @Override
  public int derivatives() {
    return members.size();
  }

  @Override
  public double draws() {
    return block.count() * drawsOfSample;
  }

  @Override
  public double work() {
    return draws() * workPerDraw * TwinTask.WORK_OF_TWIN * ReverseSweep.TWINS_OF_SWEEP;
  }

  private int rowsOfUnknown() {
    return sweep.compiled().names().size() + (sweep.shifts == null ? 0 : sweep.shifts.entries());
  }

  private int rows() {
    return sweep.host.model().unknowns() * rowsOfUnknown();
  }

  @Override
  public double outputBytes() {
    return 4.0 * Double.BYTES * rows();
  }

  @Override
  public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
    Model model = sweep.host.model();
    Workspace tiles = new Workspace(kernel, model.lanes());
    StreamKey key = block.key(model.spec().method().seed());
    SweptLevels levels = sweep.compiled().levels();
    LevelSampler sampler =
        block.term() == Scheme.TERMINAL || levels == null
            ? null
            : new LevelSampler(levels, model, sweep.shifts != null, tiles, checkCancelled);
    IntConsumer sample =
        sampler == null ? terminal(tiles, key) : into -> sampler.sample(block.term() - 1, into);
    int rows = tiles.pushZeros(rows());
    Tally tally = new Tally(tiles, rows, rows(), 1, true);
    tiles.seed(key);
    for (long first = 0; first < block.count(); first += tiles.lanes()) {
      checkCancelled.run();
      sample.accept(rows);
      tally.take((int) Math.min(tiles.lanes(), block.count() - first));
    }
    Moments moments = Moments.blank(block.count(), rows(), rows());
    tally.writeTo(moments, 0);
    out.numbers(moments.numbers());
  }

  /** Writes one tile of the terminal term's rows. */
  private IntConsumer terminal(Workspace tiles, StreamKey key) {
    Model model = sweep.host.model();
    Shifts.Signs signs =
        sweep.shifts == null ? null : sweep.shifts.new Signs(key.child(0), tiles.lanes());
    Routine routine = sweep.compiled().terminal().bindFused(tiles);
    int normals = model.dynamics().drawsPerPath();
    int noise = tiles.push(normals);
    int ofSigns = tiles.push(model.dimension());
    int zeros = tiles.pushZeros(model.dimension());
    return rows -> {
      tiles.normals(noise, normals);
      if (signs != null) {
        signs.next(tiles.cells(), ofSigns);
      }
      routine.run(zeros, noise, ofSigns, 0, rows);
    };
  }

  @Override
  public List<Part> read(byte[] result) {
    Moments all = Moments.of(block.count(), new Bytes.Reader(result).array(), rows());
    List<String> names = sweep.compiled().names();
    List<Part> parts = new ArrayList<>();
    for (TwinRows member : members) {
      int first = member.shifts() == null ? names.indexOf(member.name()) : names.size();
      int entries = member.entries();
      parts.add(
          Part.of(
              all.rows(
                  IntStream.range(0, member.all())
                      .map(row -> row / entries * rowsOfUnknown() + first + row % entries)
                      .toArray())));
    }
    return parts;
  }
}
