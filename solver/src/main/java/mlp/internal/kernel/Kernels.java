package mlp.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Finds the kernel of this JVM. Each executor decides for itself. */
public final class Kernels {
  private static final String MODULE = "jdk.incubator.vector";

  private static final long PAUSE_NANOS = 5_000_000;

  /** A minute in all, shared by the threads, in case the JIT never compiles a loop. */
  private static final AtomicInteger PAUSES_LEFT = new AtomicInteger(12_000);

  private static volatile Kernel loaded = ScalarKernel.INSTANCE;

  private Kernels() {}

  /** A kernel, with the reason if it is the scalar one. */
  public record Selection(Kernel kernel, @Nullable String reason) {}

  public static Selection select(KernelChoice choice) {
    return choice == KernelChoice.SCALAR ? scalar("it was asked for") : Best.SELECTION;
  }

  /** As {@link #select}, but if the vector kernel is demanded, it waits until that is warm. */
  public static Selection forTask(KernelChoice choice) {
    Selection selection = select(choice);
    Kernel kernel = selection.kernel();
    if (choice == KernelChoice.SIMD && !kernel.isWarm()) {
      kernel.expect(Double.POSITIVE_INFINITY);
      while (!kernel.isWarm()
          && !Thread.currentThread().isInterrupted()
          && PAUSES_LEFT.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    return selection;
  }

  /** For a little work, which is not worth loading or warming the vector kernel for. */
  public static Kernel atHand() {
    return loaded.isWarm() ? loaded : ScalarKernel.INSTANCE;
  }

  /** Has the first vector loops compiled in the background, while the application starts. */
  public static void warmUp() {
    Thread thread =
        new Thread(() -> Best.SELECTION.kernel().expect(Double.POSITIVE_INFINITY), "mlp-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private static final class Best {
    static final Selection SELECTION = load();

    static {
      loaded = SELECTION.kernel();
    }
  }

  private static Selection load() {
    if (!hasVectorModule()) {
      return scalar("the JVM was started without --add-modules=" + MODULE);
    }
    if (!hasOptimisingCompiler()) {
      return scalar("the JVM runs without its optimising compiler, C2");
    }
    try {
      // By name, so that nothing else links against the incubating module.
      Class<?> type = Class.forName(Kernel.class.getPackageName() + ".simd.SimdKernel");
      String obstacle = (String) type.getMethod("obstacle").invoke(null);
      return obstacle != null
          ? scalar(obstacle)
          : new Selection(
              type.asSubclass(Kernel.class).getConstructor(boolean.class).newInstance(false), null);
    } catch (ReflectiveOperationException | LinkageError e) {
      return scalar("this JVM's Vector API does not fit: " + e);
    }
  }

  private static Selection scalar(String reason) {
    return new Selection(ScalarKernel.INSTANCE, reason);
  }

  /**
   * --add-modules makes the JVM print a warning that nothing turns off. The launcher instead
   * exports the JDK's module loader to us, and we load the module here.
   */
  private static boolean hasVectorModule() {
    if (ModuleLayer.boot().findModule(MODULE).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** Without C2 the Vector API is tens of times slower than plain loops. */
  private static boolean hasOptimisingCompiler() {
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("interpreted") || mode.contains("emulated-client")) {
      return false;
    }
    String level = option("TieredStopAtLevel");
    return level.equals("4") || (!level.isEmpty() && option("TieredCompilation").equals("false"));
  }

  /** The value of a HotSpot option, or "" if this JVM has no such option. */
  public static String option(String name) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (RuntimeException | LinkageError e) {
      return "";
    }
  }
}
