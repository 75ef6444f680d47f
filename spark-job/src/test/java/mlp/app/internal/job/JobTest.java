package mlp.app.internal.job;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static mlp.app.internal.job.Desk.BASE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.MethodSpec.Gradient;
import mlp.internal.spec.MethodSpec.Scheme;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.ReferenceSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobTest {
  private final Path folder;
  private final Desk desk;

  JobTest(@TempDir Path folder) {
    this.folder = folder;
    this.desk = new Desk(folder);
  }

  private static Input vector(double... values) {
    return new Input.Vector(values);
  }

  @Test
  void theStoredJobOfFormatOneReadsAsItAlwaysDid() throws IOException {
    Workload work;
    try (InputStream in = getClass().getResourceAsStream("/mlp/jobs/format-1.toml")) {
      work = desk.read(new String(in.readAllBytes(), UTF_8));
    }
    EquationSpec equation =
        new EquationSpec(
            2,
            1.5,
            true,
            List.of("v", "w"),
            List.of("-k * w + dot(b, dv)", "size - v"),
            List.of("size", "sum(A @ x)"),
            null,
            Map.of(
                "k", new Input.Scalar(0.5),
                "half", new Input.Formula("k * 2"),
                "b", vector(1, -1),
                "A", new Input.Matrix(new double[][] {{1, 2}, {3, 4}})),
            Map.of("size", "half * sum(x^2)"));
    ProcessSpec process =
        ProcessSpec.DEFAULT
            .with(Key.TYPE, ProcessSpec.Type.EULER)
            .with(Key.DRIFT, new Input.Formula("-x * t"))
            .with(Key.SIGMA, vector(0.5, 0.25))
            .with(Key.CORRELATION, new Input.Scalar(0.3))
            .with(Key.STEPS, 4);
    MethodSpec method =
        MethodSpec.DEFAULT
            .with(Key.TOLERANCE, 0.1)
            .with(Key.RELATIVE_TOLERANCE, 0.2)
            .with(Key.GRADIENT_TOLERANCE, 0.3)
            .with(Key.SAMPLES, 3)
            .with(Key.GRADIENT, Gradient.WEIGHT)
            .with(Key.REPEATS, 2)
            .with(Key.SEED, -7L)
            .with(Key.MAX_DRAWS, 1e9)
            .with(Key.MAX_SECONDS, 60.0);
    MethodSpec finer =
        MethodSpec.DEFAULT.with(Key.SCHEME, Scheme.CLASSIC).with(Key.LEVELS, 4).with(Key.SEED, 11L);
    ReferenceSpec reference = new ReferenceSpec(List.of(), List.of(), finer, List.of(2.0, 4.0));

    assertThat(work.cases()).hasSize(2 * 3 * 2);
    assertThat(work.cases().get(8))
        .usingRecursiveComparison()
        .isEqualTo(new CaseSpec(equation, process, 1.25, vector(1, 2), method, reference));
    assertThat(work.cases().get(9).x()).isEqualTo(new Input.Formula("i / d"));
  }

  @Test
  void everyDefaultIsRecorded() {
    Map<String, Object> job = desk.read(BASE).settings();
    assertThat(job).containsEntry("format", 1L).containsEntry("at", Map.of("t", 0.0, "x", 0.0));
    assertThat(job.get("process"))
        .isEqualTo(Map.of("type", "brownian", "drift", 0.0, "sigma", 1.0));
    assertThat(new HashMap<Object, Object>((Map<?, ?>) job.get("method")))
        .containsEntry("cole_hopf", "auto")
        .containsEntry("sampling", "auto")
        .hasSize(12)
        .containsAllEntriesOf(
            Map.of(
                "scheme",
                "coupled",
                "tolerance",
                1e-3,
                "relative_tolerance",
                1e-3,
                "samples",
                "auto",
                "gradient",
                "auto",
                "guide",
                "auto",
                "importance",
                "auto",
                "repeats",
                1L,
                "seed",
                1L,
                "max_draws",
                1e12));
    assertThat(desk.first(BASE).method()).isEqualTo(MethodSpec.DEFAULT);
    assertThat(desk.first(BASE).process()).isEqualTo(ProcessSpec.DEFAULT);
  }

  @Test
  void aForwardEquationIsAnsweredAtItsHorizon() {
    assertThat(desk.first(BASE, "equation.direction=forward").t()).isEqualTo(2);
  }

  @Test
  void timesMayBeFormulas() {
    CaseSpec spec = desk.first(BASE, "equation.horizon=a * 3", "at.t=T / 2");
    assertThat(spec.equation().horizon()).isEqualTo(1.5);
    assertThat(spec.t()).isEqualTo(0.75);
  }

  @Test
  void theLevelsOfAReferenceImplyItsScheme() {
    assertThat(desk.first(BASE, "reference.method={levels = 3}").reference().method().scheme())
        .isEqualTo(Scheme.CLASSIC);
  }

  @Test
  void filesAreRelativeToTheJobFile() {
    desk.write("w.csv", "7,7,7");
    Path weights = desk.write("my jobs/data/w.csv", "weight\n1\n2\n3\n");
    Path pairs = desk.write("my jobs/pairs.csv", "1,0.5,0\n0.5,1,0\n0,0,1");
    Path points = desk.write("my jobs/w.csv", "name,x1,x2,x3\nnear,1,2,3\nfar,4,5,6");
    Path job =
        desk.write(
            "my jobs/j.toml",
            BASE
                + """
                w = { file = 'data\\w.csv' }
                [process]
                correlation = { file = "pairs.csv" }
                [at]
                points = "w.csv"
                """);
    Workload work = desk.load("my jobs/j.toml");
    CaseSpec far = work.cases().get(1);
    assertThat(((Input.Vector) far.equation().parameters().get("w")).values())
        .containsExactly(1, 2, 3);
    assertThat(((Input.Matrix) far.process().input(Key.CORRELATION)).rows()[1])
        .containsExactly(0.5, 1, 0);
    assertThat(((Input.Vector) far.x()).values()).containsExactly(4, 5, 6);
    assertThat(work.name(1)).isEqualTo(new Workload.Name(Map.of(), 2, "far", List.of()));
    assertThat(desk.open(job.toUri().toString()).localFiles())
        .containsExactly(job, weights, pairs, points);
    assertThat(desk.warnings).isEmpty();

    assertThat(desk.load("my jobs/j.toml", "at.points=w.csv").cases()).hasSize(1);
    assertThat(desk.warnings).singleElement().asString().contains("in the working folder");
    assertThat(desk.load("my jobs/j.toml", "at.points=pairs.csv").cases()).hasSize(3);
  }

  @Test
  void jobsSavedOnWindowsReadTheSame() throws IOException {
    String text = ("# Café\n" + BASE).replace("\n", "\r\n");
    Map<String, Object> clean = desk.read(BASE).settings();
    for (byte[] bytes :
        List.of(
            ("\uFEFF" + text).getBytes(UTF_8),
            text.getBytes(UTF_16),
            text.getBytes(Charset.forName("x-UTF-16LE-BOM")),
            (text + "\u001A").getBytes(Charset.forName("windows-1252")))) {
      Files.write(folder.resolve("saved.toml"), bytes);
      assertThat(desk.load("saved.toml").settings()).isEqualTo(clean);
    }
  }

  @Test
  void aFileHidesAnExampleButAFolderDoesNot() {
    desk.write("hjb/results.json", "{}");
    desk.write("paper-1", BASE);
    assertThat(desk.load("hjb").cases().get(0).equation().dimension()).isEqualTo(100);
    assertThat(desk.load("paper-1").cases().get(0).equation().dimension()).isEqualTo(3);
    assertThatThrownBy(() -> desk.load("hbj")).hasMessageContaining("did you mean 'hjb'?");
    desk.write("mine.toml.txt", BASE);
    assertThatThrownBy(() -> desk.load("mine.toml")).hasMessageContaining("'mine.toml.txt'?");
  }

  @Test
  void everyExampleIsAValidJobWithATitleAndAReference() {
    assertThat(Catalogue.names()).contains("hjb", "paper-1", "paper-2-study", "dimension-study");
    for (String name : Catalogue.names()) {
      assertThat(Catalogue.text(name)).startsWith("# ").contains("[reference]\n# ");
      assertThat(desk.load(name).cases()).allMatch(spec -> spec.reference() != null, name);
    }
  }
}
