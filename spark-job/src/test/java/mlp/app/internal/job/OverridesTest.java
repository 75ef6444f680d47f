package mlp.app.internal.job;

import static mlp.app.internal.job.Desk.BASE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.MethodSpec.Scheme;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverridesTest {
  private static final String CLASSIC =
      BASE + "[method]\nscheme = 'classic'\nlevels = 3\nsamples = 4\nseed = 9\n";
  private static final String COUPLED = BASE + "[method]\ntolerance = 0.1\n";

  private final Desk desk;

  OverridesTest(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  @Test
  void aValueIsTomlOrElseText() {
    CaseSpec spec =
        desk.first(
            BASE,
            "equation.g=if(x[1] == 0, 1, 2)",
            "equation.f=0",
            "at.x=[1, 2, 3]",
            "at.t=.5",
            "process.sigma='sqrt(2)'",
            "method.seed=1",
            "method.seed=9007199254740993");
    assertThat(spec.equation().g()).containsExactly("if(x[1] == 0, 1, 2)");
    assertThat(((Input.Vector) spec.x()).values()).containsExactly(1, 2, 3);
    assertThat(spec.t()).isEqualTo(0.5);
    assertThat(spec.process().input(Key.SIGMA)).isEqualTo(new Input.Formula("sqrt(2)"));
    assertThat(spec.method().seed()).isEqualTo(9007199254740993L);
  }

  @Test
  void aToleranceOrLevelsSwitchTheScheme() {
    for (String assignment : List.of("method.tolerance=0.5", "method.scheme=coupled")) {
      assertThat(desk.first(CLASSIC, assignment).method())
          .extracting(MethodSpec::scheme, MethodSpec::levels, MethodSpec::samples, MethodSpec::seed)
          .containsExactly(Scheme.COUPLED, null, null, 9L);
    }
    assertThat(desk.first(COUPLED, "method.levels=2").method())
        .extracting(MethodSpec::scheme, MethodSpec::levels, MethodSpec::tolerance)
        .containsExactly(Scheme.CLASSIC, 2, null);
    assertThat(desk.first(CLASSIC, "method.levels=2").method().samples()).isEqualTo(4);
  }

  @Test
  void aSweptSchemeIsNotOverruledByAnImpliedOne() {
    desk.write("schemes.csv", "scheme\nclassic\ncoupled");
    assertThat(desk.read(COUPLED, "method.levels=2", "sweep.cases=schemes.csv").cases())
        .extracting(spec -> spec.method().scheme())
        .containsExactly(Scheme.CLASSIC, Scheme.COUPLED);
  }

  @Test
  void overridesThatContradictEachOtherAreRefused() {
    assertThat(desk.refusal(BASE, "method.levels=2", "method.tolerance=1")).contains("belongs to");
    assertThat(desk.refusal(BASE, "method.scheme=coupled", "method.levels=2"))
        .contains("belongs to");
  }

  @Test
  void anOverrideEndsTheSweepOfItsKeyAndOfTheOtherScheme() {
    String study = CLASSIC + "[sweep]\n'method.levels' = [1, 2, 3]\n'parameters.a' = [1, 2]";
    assertThat(desk.read(study, "parameters.a=7").cases())
        .hasSize(3)
        .allMatch(spec -> spec.equation().parameters().get("a").equals(new Input.Scalar(7)));
    assertThat(desk.read(study, "method.tolerance=0.1").cases()).hasSize(2);
    assertThat(desk.read(study, "sweep.\"method.levels\"=[4]").cases())
        .extracting(spec -> spec.method().levels())
        .containsExactly(4, 4);
  }

  @Test
  void aReplacedLineOfTheSweepKeepsItsPlaceAndANewOneComesLast() {
    String job = BASE + "[sweep]\n'parameters.a' = [7]\n'method.seed' = [1, 2]";
    assertThat(desk.read(job, "sweep.at.t=[0, 1]", "sweep.parameters.a=[3, 4]").cases())
        .extracting(
            spec ->
                100 * ((Input.Scalar) spec.equation().parameters().get("a")).value()
                    + 10 * spec.method().seed()
                    + spec.t())
        .containsExactly(310.0, 311.0, 320.0, 321.0, 410.0, 411.0, 420.0, 421.0);
  }

  @Test
  void anOverrideDisplacesItsRival() {
    assertThat(desk.read(BASE + "[at]\npoints = [1, 2]", "at.x=5").cases()).hasSize(1);
    assertThat(desk.read(BASE + "[at]\nx = 5", "at.points=[1, 2]").cases()).hasSize(2);
    String euler = BASE + "[process]\ntype = 'euler'\nsteps = 3";
    assertThat(desk.read(euler, "process.type=brownian").settings().toString())
        .doesNotContain("steps");
  }

  @Test
  void aNewParameterMustBeUsed() {
    assertThat(desk.refusal(BASE, "parameters.A=2")).contains("did you mean 'a'?");
    assertThat(desk.first(BASE, "parameters.b=2", "equation.f=b * u").equation().parameters())
        .containsKeys("a", "b");
  }

  @Test
  void anExampleLosesAReferenceThatNoLongerHolds() {
    assertThat(desk.load("hjb", "equation.dimension=10").cases().get(0).reference()).isNull();
    assertThat(desk.load("hjb", "sweep.parameters.lambda=[2]").cases().get(0).reference()).isNull();
    assertThat(desk.load("burgers", "equation.f=0").cases().get(0).reference()).isNull();
    assertThat(desk.load("burgers", "at.x=0.01").cases().get(0).reference()).isNotNull();
    assertThat(desk.load("hjb", "parameters.lambda=1", "method.seed=2").cases().get(0).reference())
        .isNotNull();
    assertThat(desk.load("paper-1", "at.t=0.5", "reference.value=3").cases().get(0).reference())
        .satisfies(known -> assertThat(known.value()).containsExactly(new Input.Scalar(3)))
        .satisfies(known -> assertThat(known.gradient()).isEmpty());
  }

  @Test
  void aUsersOwnReferenceIsKeptWithAWarning() {
    assertThat(desk.first(BASE + "[reference]\nvalue = 1", "parameters.a=2").reference())
        .isNotNull();
    assertThat(desk.warnings).singleElement().asString().contains("reference.value may not hold");
  }
}
