package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is shipped, used outside the checkout. */
class ReleaseIT {
  private static final String VERSION = System.getProperty("mlp.version");

  @TempDir Path folder;

  @Test
  void theArchiveRunsTheMainJobThroughALinkWithOnlyAJre() throws Exception {
    Jobs.writeTo(folder);
    Path tools = Files.createDirectories(folder.resolve("mes outils à moi"));
    Path archive = Command.ROOT.resolve("release/target/mlp-" + VERSION + ".tar.gz");
    new Command(tools, "tar", "xzf", archive).run().expect(0);
    Path link = Files.createDirectories(folder.resolve("bin")).resolve("mlp");
    Path launcher = tools.resolve("mlp-" + VERSION + "/submit/mlp");
    Files.createSymbolicLink(link, link.getParent().relativize(launcher));
    SparkHome.script(folder.resolve("bin/mvn"), "#!/bin/sh\nexit 1\n");

    Path jre = folder.resolve("a jre");
    new Command(folder, Path.of(System.getProperty("java.home"), "bin/jlink"), "--output", jre)
        .with("--add-modules", "java.se,jdk.unsupported,jdk.management,jdk.incubator.vector")
        .with("--add-modules", "jdk.security.auth")
        .run()
        .expect(0);
    assertThat(jre.resolve("bin/javac")).doesNotExist();

    Outcome run =
        new Command(
                folder, link, "run", "paper-2", "--json", "--kernel=simd", "--out", "mes résultats")
            .with("--master", "local[*]")
            .env("JAVA_HOME", jre)
            .env("PATH", folder.resolve("bin") + ":/usr/bin:/bin")
            .env("XDG_CACHE_HOME", folder.resolve("cache"))
            .env("LC_ALL", "C")
            .run();
    assertThat(run.bits()).isEqualTo(Jobs.localBits(folder, "paper-2"));
    assertThat(run.first().get("kernel").asText()).isEqualTo("simd");
    assertThat(run.err()).doesNotContain("WARN", "INFO", "SLF4J");
    assertThat(folder.resolve("mes résultats/report.html")).isNotEmptyFile();
    assertThat(launcher.resolveSibling("../data/paper-2.toml")).isNotEmptyFile();
  }

  @Test
  void theApplicationJarHoldsNoClassThatSparkCouldClashWith() throws IOException {
    try (ZipFile jar = new ZipFile(Command.JAR.toFile())) {
      List<String> names = jar.stream().map(ZipEntry::getName).toList();
      assertThat(names).contains("mlp/examples/paper-2.toml", "mlp/spark/SparkSolver.class");
      assertThat(names)
          .filteredOn(name -> name.endsWith(".class"))
          .allMatch(name -> name.startsWith("mlp/"));
    }
  }

  @Test
  void anOutsideProjectBuildsAgainstTheLibrary() throws Exception {
    Path project = folder.resolve("outside");
    new Command(folder, "cp", "-R", Path.of("src/test/outside").toAbsolutePath(), project)
        .run()
        .expect(0);
    new Command(project, Path.of(System.getProperty("mlp.maven"), "bin/mvn"), "-B", "-o")
        .with("-Dmaven.repo.local=" + repositoryWithTheLibrary(), "-Dmlp.version=" + VERSION)
        .with("compile", "dependency:build-classpath", "-Dmdep.outputFile=class-path")
        .run()
        .expect(0);
    String libraries = Files.readString(project.resolve("class-path"));
    assertThat(libraries).doesNotContain("spark", "hadoop");

    Outcome run =
        new Command(project, Path.of(System.getProperty("java.home"), "bin/java"))
            .with("-cp", "target/classes:" + libraries, "example.Heat")
            .run();
    assertThat(Double.parseDouble(run.expect(0).out())).isCloseTo(Math.exp(-0.75), within(2e-2));
  }

  /** As after `mvn install`, but without touching what the user has installed. */
  private Path repositoryWithTheLibrary() throws IOException {
    Path repository = Files.createDirectories(folder.resolve("repository/mlp")).getParent();
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("mlp.repository")))) {
      for (Path group : groups.filter(path -> !path.endsWith("mlp")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
    install(repository, "pom.xml", "mlp-parent", ".pom");
    install(repository, "solver/pom.xml", "mlp-solver", ".pom");
    for (String ending : List.of(".jar", "-sources.jar", "-javadoc.jar")) {
      install(repository, "solver/target/mlp-solver-" + VERSION + ending, "mlp-solver", ending);
    }
    return repository;
  }

  private static void install(Path repository, String built, String artifact, String ending)
      throws IOException {
    Path place = Files.createDirectories(repository.resolve("mlp/" + artifact + "/" + VERSION));
    Files.copy(Command.ROOT.resolve(built), place.resolve(artifact + "-" + VERSION + ending));
  }
}
