package mlp.internal.kernel.simd;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import mlp.internal.kernel.Pass;

/** The gates of one kernel, each made once. Making one costs little: its loop is written later. */
final class Gates {
  /** Beyond so many fused loops, it forgets them, and those that no sample uses are unloaded. */
  private static final int MOST_FUSED = 1000;

  private final boolean eager;
  private final Map<Object, Gate> named = new ConcurrentHashMap<>();
  private final Map<Pass, Gate> fused = new ConcurrentHashMap<>();

  /** Eager gates are open before their loops are compiled, as tests need them. */
  Gates(boolean eager) {
    this.eager = eager;
  }

  /** The writer is given the number of the draft. */
  Gate named(Object name, IntFunction<Loop> writer) {
    return named.computeIfAbsent(name, key -> new Gate(writer, eager));
  }

  Gate of(Stage stage) {
    return named(stage, draft -> StageWriter.write(stage));
  }

  Gate check(Pass.Domain domain) {
    return named(domain, draft -> LoopWriter.write(Passes.check(domain), draft));
  }

  Gate fused(Pass pass) {
    if (fused.size() > MOST_FUSED) {
      fused.clear();
    }
    return fused.computeIfAbsent(
        pass, key -> new Gate(draft -> LoopWriter.write(pass, draft), eager));
  }

  /** Shuts those whose compiled code the JIT has thrown away. */
  void review() {
    ScratchBuffers scratch = new ScratchBuffers();
    for (Gate gate : all().values()) {
      gate.review(scratch);
    }
  }

  /** Those made so far, by their names or passes. */
  Map<Object, Gate> all() {
    Map<Object, Gate> all = new HashMap<>(named);
    all.putAll(fused);
    return all;
  }
}
