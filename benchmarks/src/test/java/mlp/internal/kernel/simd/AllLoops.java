package mlp.internal.kernel.simd;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import mlp.internal.kernel.Kernel;

/** Every loop that a vector kernel has met, however little work it has seen. */
public final class AllLoops {
  /** Only a failure waits so long: the JIT takes a tenth of a second for a loop. */
  private static final long PATIENCE_NANOS = 20_000_000_000L;

  private final Map<Object, Gate> gates;

  public AllLoops(Kernel kernel) throws ReflectiveOperationException {
    Field field = SimdKernel.class.getDeclaredField("gates");
    field.setAccessible(true);
    gates = ((Gates) field.get(kernel)).all();
  }

  public int count() {
    return gates.size();
  }

  /** Requests them all, and names those that are still shut once no more open. */
  public List<String> neverOpening() throws InterruptedException {
    gates.values().forEach(Gate::request);
    int left = gates.size();
    long lastOpened = System.nanoTime();
    while (left > 0 && System.nanoTime() - lastOpened < PATIENCE_NANOS) {
      Thread.sleep(50);
      int now = shut().size();
      if (now < left) {
        left = now;
        lastOpened = System.nanoTime();
      }
    }
    return shut();
  }

  private List<String> shut() {
    return gates.entrySet().stream()
        .filter(entry -> !entry.getValue().isReady())
        .map(entry -> entry.getKey().toString())
        .toList();
  }
}
