package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import mlp.Equation;
import mlp.Method;
import mlp.Solver;
import mlp.Status;
import mlp.internal.run.Cases;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.MethodSpec.Importance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportanceKeyTest {
  @TempDir Path folder;

  private CaseSpec first(String... settings) {
    return new Desk(folder).first(Desk.BASE, settings);
  }

  @Test
  void theJobAndItsReferenceEachHaveTheirOwn() {
    assertThat(first().method().importance()).isEqualTo(Importance.AUTO);
    CaseSpec spec = first("method.importance=on", "reference.method.importance=off");
    assertThat(spec.method().importance()).isEqualTo(Importance.ON);
    assertThat(spec.reference().method().importance()).isEqualTo(Importance.OFF);
  }

  @Test
  void theClassicSchemeRefusesOnlyADemandForIt() {
    Equation heat = Equation.of(1, 1, "0", "x[1]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Solver.onThreads().solve(heat, Method.classic(1).importance(true)))
        .withMessageContainingAll("method.importance", "classic scheme");
    assertThat(Solver.onThreads().solve(heat, Method.classic(1).importance(false)).status())
        .isEqualTo(Status.OK);
  }

  @Test
  void aClassicReferenceRefusesItByItsOwnName() {
    String[] settings = {"reference.method.levels=2", "reference.method.importance=on"};
    assertThatThrownBy(() -> Cases.check(first(settings), Long.MAX_VALUE))
        .hasMessageContaining("reference.method.importance");
  }

  @Test
  void switchingToTheClassicSchemeDropsIt() {
    String job = Desk.BASE + "[method]\nimportance = 'on'\n";
    assertThat(new Desk(folder).first(job, "method.levels=2").method().importance())
        .isEqualTo(Importance.AUTO);
  }

  @Test
  void itsDefaultDoesNotRenameAJobOfTheLastRelease() {
    Desk desk = new Desk(folder);
    Workload work = desk.read(Desk.BASE, "reference.method.tolerance=0.1");
    assertThat(work.namingSettings().toString()).doesNotContain("importance");
    assertThat(work.settings().toString()).contains("importance=auto");
    assertThat(desk.read(Desk.BASE, "method.importance=off").namingSettings().toString())
        .contains("importance=off");
  }
}
