package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import mlp.Pde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class PdeClassesTest {
  private static final AtomicBoolean STRANGER_RAN = new AtomicBoolean();
  private static final String HERE = PdeClassesTest.class.getName();

  public static class Linear implements Pde {
    @Override
    public double f(double t, double[] x, double u, double[] du) {
      return 0;
    }

    @Override
    public double g(double[] x) {
      return x[0];
    }
  }

  public static class Stranger {
    static {
      STRANGER_RAN.set(true);
    }
  }

  public static class NeedsAnArgument extends Linear {
    public NeedsAnArgument(int argument) {}
  }

  public static class Throws extends Linear {
    public Throws() {
      throw new IllegalStateException("no licence");
    }
  }

  public static class HoldsAnObject extends Linear {
    final Object lock = new Object();
  }

  private static String job(String name) {
    return "[equation]\ndimension = 2\nhorizon = 1\nclass = '" + name + "'\n";
  }

  @Test
  void aNestedClassIsFoundUnderEitherSpelling(@TempDir Path folder) {
    Desk desk = new Desk(folder);
    assertThat(desk.first(job(HERE + "$Linear")).equation().code()).isInstanceOf(Linear.class);
    assertThat(desk.first(job(HERE + ".Linear")).equation().code()).isInstanceOf(Linear.class);
  }

  @Test
  void noCodeRunsInAClassThatIsNoPde(@TempDir Path folder) {
    assertThat(new Desk(folder).refusal(job(HERE + "$Stranger")))
        .startsWith("job.toml:4:9: ")
        .contains("does not implement mlp.Pde");
    assertThat(STRANGER_RAN).isFalse();
  }

  @Test
  void anUnusableClassIsExplained(@TempDir Path folder) {
    Desk desk = new Desk(folder);
    assertThat(desk.refusal(job("com.example.Absent"))).contains("--jars");
    assertThat(desk.refusal(job(HERE + "$NeedsAnArgument"))).contains("without arguments");
    assertThat(desk.refusal(job(HERE + "$Throws"))).contains("no licence");
    assertThat(desk.refusal(job(HERE + "$HoldsAnObject"))).contains("transient");
    assertThat(desk.refusal(job(HERE + "$Linear") + "f = '0'")).contains("keep one or the other");
  }
}
