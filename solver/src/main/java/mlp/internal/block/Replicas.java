package mlp.internal.block;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import mlp.internal.model.Model;
import mlp.internal.path.Resolution;

/** The samples of one block under several models, tile by tile, on the same random numbers. */
public final class Replicas {
  private final Block block;
  private final Kernel kernel;
  private final BooleanSupplier cancelled;
  private final Streams streams;
  private final StreamKey key;
  private long first;
  private int samples;

  public Replicas(Block block, long seed, Kernel kernel, Runnable checkCancelled) {
    this.block = block;
    this.kernel = kernel;
    this.cancelled =
        () -> {
          checkCancelled.run();
          return false;
        };
    this.streams = Streams.shared(kernel);
    this.key = block.key(seed);
  }

  /** For other random choices that belong to the block. No tile has this child. */
  public StreamKey spareKey() {
    return key.child(Long.MAX_VALUE);
  }

  /** Without {@code gradient}, only the values of its samples mean anything. */
  public Replica add(Function<Resolution, Model> models, boolean gradient) {
    Worker worker = Worker.of(models, block.variant(), kernel, streams, cancelled);
    return new Replica(worker, worker.open(block, gradient));
  }

  /** Moves to the tile that has so many samples, from this one of the block on. */
  public void startTile(long firstSample, int count) {
    first = firstSample;
    samples = count;
    streams.beginShared(key.child(firstSample));
  }

  /** One model's samples. */
  public final class Replica {
    /** Where {@link #sample} leaves them, as [row][lane]. */
    public final int out;

    private final Worker worker;

    private Replica(Worker worker, int out) {
      this.worker = worker;
      this.out = out;
    }

    public double[] cells() {
      return worker.cells();
    }

    /** The tile among those cells from which its lanes start. The caller may change it. */
    public int x() {
      return worker.x();
    }

    /** Returns the cells that hold the tile. It may throw {@link NumericalFailure}. */
    public double[] sample() {
      return worker.sampleShared(block, key, first, samples);
    }
  }
}
