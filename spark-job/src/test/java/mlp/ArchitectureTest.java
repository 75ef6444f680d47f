package mlp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the code to docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("mlp");

  /** Each may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "spec",
          "engine",
          "answer",
          "kernel",
          "fusion",
          "formula",
          "sigma",
          "operator",
          "law",
          "step",
          "path",
          "model",
          "transform",
          "scheme",
          "block",
          "probe",
          "series",
          "stopping",
          "estimate",
          "cache",
          "run");

  private static void forbid(String[] from, String... to) {
    noClasses()
        .that()
        .resideInAnyPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(CODE);
  }

  private static void confine(String library, String... owners) {
    noClasses()
        .that()
        .resideOutsideOfPackages(owners)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CODE);
  }

  @Test
  void theSolversLayersPointOneWay() {
    for (int lower = 0; lower < LAYERS.size() - 1; lower++) {
      forbid(
          new String[] {"mlp.internal." + LAYERS.get(lower) + ".."},
          LAYERS.stream()
              .skip(lower + 1)
              .map(name -> "mlp.internal." + name + "..")
              .toArray(String[]::new));
    }
  }

  @Test
  void theSolverKnowsNoApplicationFilesOrNetwork() {
    forbid(
        new String[] {"mlp", "mlp.internal.."},
        "mlp.app..",
        "mlp.spark..",
        "java.nio.file..",
        "java.net..");
  }

  @Test
  void theApplicationHasNoCyclesAndDoesNotReachIntoTheNumerics() {
    slices().matching("mlp.app.internal.(*)..").should().beFreeOfCycles().check(CODE);
    slices().matching("mlp.app.internal.output.(*)..").should().beFreeOfCycles().check(CODE);
    forbid(
        new String[] {"mlp.app..", "mlp.spark.."},
        "mlp.internal.scheme..",
        "mlp.internal.block..",
        "mlp.internal.series..",
        "mlp.internal.estimate..");
  }

  @Test
  void eachLibraryStaysInItsPackage() {
    confine("org.apache.spark..", "mlp.app.internal.spark..", "mlp.spark..");
    confine("org.apache.hadoop..", "mlp.app.internal.store..", "mlp.app.internal.spark..");
    confine("jdk.incubator.vector..", "mlp.internal.kernel.simd..");
    confine("org.objectweb.asm..", "mlp.internal.kernel.simd..");
  }

  @Test
  void theseAreAllThePublicClasses() {
    assertThat(CODE)
        .filteredOn(type -> !type.getName().contains(".internal.") && type.isTopLevelClass())
        .filteredOn(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
        .extracting(JavaClass::getName)
        .containsExactlyInAnyOrder(
            "mlp.Diffusion",
            "mlp.Equation",
            "mlp.Method",
            "mlp.Pde",
            "mlp.Result",
            "mlp.Solver",
            "mlp.Status",
            "mlp.spark.SparkSolver",
            "mlp.app.Main");
  }
}
