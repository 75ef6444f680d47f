package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import mlp.internal.block.Block;
import mlp.internal.block.Moments;
import mlp.internal.block.Replicas;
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
  static final double WORK_OF_TWIN = 0.75;

  @Override
  public String name() {
    return RowsTask.name(hostName, block)
        + members.stream().map(TwinRows::key).collect(Collectors.joining("; "));
  }

  @Override
  public int derivatives() {
    return members.size();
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

  @Override
  public double outputBytes() {
    return 4.0 * Double.BYTES * members.stream().mapToInt(TwinRows::all).sum();
  }

  @Override
  public void run(Kernel kernel, Runnable checkCancelled, Bytes.Writer out) {
    Workspace tiles = new Workspace(kernel, host.model().lanes());
    Replicas noise = new Replicas(block, host.spec().method().seed(), kernel, checkCancelled);
    Replicas.Replica own =
        noise.add(host::model, members.stream().anyMatch(member -> member.shifts() != null));
    // A twin that fails ends its own derivative alone.
    @Nullable String[] failures = new String[members.size()];
    Map<Integer, TwinRows.Bound> bound = new LinkedHashMap<>();
    for (int index = 0; index < members.size(); index++) {
      try {
        bound.put(index, members.get(index).new Bound(host, noise, tiles));
      } catch (NumericalFailure failure) {
        failures[index] = failure.reason();
      }
    }
    for (long first = 0; first < block.count(); first += tiles.lanes()) {
      int samples = (int) Math.min(tiles.lanes(), block.count() - first);

      noise.startTile(first, samples);
      double[] cells = own.sample();
      for (Map.Entry<Integer, TwinRows.Bound> twins : bound.entrySet()) {
        try {
          if (failures[twins.getKey()] == null) {
            twins.getValue().take(cells, own.out, samples);
          }
        } catch (NumericalFailure failure) {
          failures[twins.getKey()] = failure.reason();
        }
      }
    }
    for (int index = 0; index < members.size(); index++) {
      out.optionalText(failures[index]);
      if (failures[index] == null) {
        out.numbers(Objects.requireNonNull(bound.get(index)).moments(block.count()).numbers());
      }
    }
  }

  @Override
  public List<Part> read(byte[] result) {
    Bytes.Reader in = new Bytes.Reader(result);
    List<Part> parts = new ArrayList<>();
    for (TwinRows member : members) {
      String failure = in.optionalText();
      parts.add(
          failure != null
              ? Part.failed(failure)
              : Part.of(Moments.of(block.count(), in.array(), member.watched())));
    }
    return parts;
  }
}
