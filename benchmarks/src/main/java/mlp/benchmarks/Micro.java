package mlp.benchmarks;

import java.util.List;
import java.util.concurrent.TimeUnit;
import mlp.internal.block.Block;
import mlp.internal.block.Outcome;
import mlp.internal.block.Worker;
import mlp.internal.estimate.ClassicRun;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import mlp.internal.series.Problem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** The yardstick, the floor and one block under JMH, in time and bytes for each random number. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class Micro {
  /** 16 samples of level 3 of the paper's second example at m = 5. */
  private static final int BLOCK_DRAWS = 16 * 121_736;

  private final Kernel kernel = Kernels.select(KernelChoice.SIMD).kernel();
  private final Yardstick yardstick = new Yardstick();
  private final Streams streams = new Streams(kernel);
  private final float[] noise = new float[Yardstick.SIZE + Streams.SLACK];
  private final Problem problem = Problem.of(Jobs.paper2(100, Jobs.classic(5, 5, 1)));
  private final Worker worker = new Worker(problem.model(), 1, kernel, () -> false);
  private final Block block = new ClassicRun(problem).terms(0).get(4).blockAt(0, 16);

  public Micro() {
    streams.seed(StreamKey.of(1));
    long draws = worker.run(block, List.of(), null).draws();
    if (draws != BLOCK_DRAWS) {
      throw new IllegalStateException("the block has " + draws + " draws");
    }
  }

  static void run() throws RunnerException {
    new Runner(
            new OptionsBuilder()
                .include(Micro.class.getName())
                .addProfiler(GCProfiler.class)
                .build())
        .run();
  }

  @Benchmark
  @OperationsPerInvocation(Yardstick.SIZE)
  public double[] yardstick() {
    return yardstick.fill();
  }

  @Benchmark
  @OperationsPerInvocation(Yardstick.SIZE)
  public float[] gaussianFill() {
    streams.normals(noise, 0, Yardstick.SIZE);
    return noise;
  }

  @Benchmark
  @OperationsPerInvocation(BLOCK_DRAWS)
  public Outcome block() {
    return worker.run(block, List.of(), null);
  }
}
