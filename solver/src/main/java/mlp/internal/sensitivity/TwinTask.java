package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mlp.internal.block.Block;
import mlp.internal.block.Moments;
import mlp.internal.block.Replicas;
import mlp.internal.block.Tally;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.NumericalFailure;
import mlp.internal.series.Problem;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Samples the twins of several derivatives. They share the case's own samples, and its random
 * numbers.
 *
 * @param hostName tells the host from any other that the case has
 * @param drawsOfSample of the case's own
 */
record TwinTask(
    Problem host,
    String hostName,
    Block block,
    List<TwinRows> members,
    double drawsOfSample,
    double workPerDraw)
    implements RowsTask {
  /** Tuned by timing: a twin copies its noise, and mostly needs no gradient. */
  static final double WORK_OF_TWIN = 0.5;

  @Override
  public String name() {
    return "sensitivities "
        + SensitivityRun.VERSION
        + " on "
        + hostName
        + ", "
        + block.name()
        + ": "
        + members.stream().map(TwinRows::key).collect(Collectors.joining("; "));
  }

  private int twins() {
    return members.stream().mapToInt(member -> member.stencil().nodes() - 1).sum();
  }

  /** Each twin counts the numbers that it takes. */
  @Override
  public double draws() {
    return block.count() * drawsOfSample * (1 + twins());
  }

  @Override
  public double work() {
    return block.count() * drawsOfSample * workPerDraw * (1 + WORK_OF_TWIN * twins());
  }

  private int watched() {
    return members.stream().mapToInt(TwinRows::watched).sum();
  }

  private int checks() {
    return members.stream().mapToInt(TwinRows::checks).sum();
  }

  @Override
  public double outputBytes() {
    return Double.BYTES * (4.0 * watched() + 2.0 * checks());
  }

  @Override
  public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
    int lanes = host.model().lanes();
    Replicas noise = new Replicas(block, host.spec().method().seed(), kernel, checkCancelled);
    Replicas.Replica own =
        noise.add(host::model, members.stream().anyMatch(member -> member.shifts() != null));
    @Nullable String[] failures = new String[members.size()];
    TwinRows.@Nullable Bound[] bound = new TwinRows.Bound[members.size()];
    Workspace tiles = new Workspace(kernel, lanes);
    int rows = tiles.pushZeros(watched() + checks());
    Tally watched = new Tally(tiles, rows, watched(), 1, true);
    Tally checks = new Tally(tiles, tiles.row(rows, watched()), checks(), 1, false);
    for (int index = 0; index < bound.length; index++) {
      try {
        bound[index] = members.get(index).new Bound(host, noise);
      } catch (NumericalFailure failure) {
        failures[index] = failure.reason();
      }
    }
    int firstCheck = tiles.row(rows, watched());
    for (long first = 0; first < block.count(); first += lanes) {
      int samples = (int) Math.min(lanes, block.count() - first);
      noise.startTile(first, samples);
      double[] cells = own.sample();
      int nextWatched = rows;
      int nextCheck = firstCheck;
      for (int index = 0; index < bound.length; index++) {
        TwinRows.Bound twins = bound[index];
        try {
          if (twins != null && failures[index] == null) {
            twins.write(cells, own.out, tiles.cells(), nextWatched, nextCheck);
          }
        } catch (NumericalFailure failure) {
          failures[index] = failure.reason();
        }
        nextWatched = tiles.row(nextWatched, members.get(index).watched());
        nextCheck = tiles.row(nextCheck, members.get(index).checks());
      }
      watched.take(samples);
      checks.take(samples);
    }
    Moments moments = Moments.blank(block.count(), watched() + checks(), watched());
    watched.writeTo(moments, 0);
    checks.writeTo(moments, watched());
    out.numbers(moments.numbers());
    Arrays.stream(failures).forEach(out::optionalText);
  }

  @Override
  public List<Part> read(byte[] result) {
    Bytes.Reader in = new Bytes.Reader(result);
    Moments all = Moments.of(block.count(), in.array(), watched());
    List<Part> parts = new ArrayList<>();
    int nextWatched = 0;
    int nextCheck = watched();
    for (TwinRows member : members) {
      Moments own =
          all.rows(
              IntStream.concat(
                      IntStream.range(nextWatched, nextWatched + member.watched()),
                      IntStream.range(nextCheck, nextCheck + member.checks()))
                  .toArray());
      parts.add(Part.of(own, in.optionalText()));
      nextWatched += member.watched();
      nextCheck += member.checks();
    }
    return parts;
  }
}
