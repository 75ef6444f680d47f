package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import mlp.internal.cache.Fingerprints;
import mlp.internal.run.Cases;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Form;
import mlp.internal.spec.Key;
import mlp.internal.spec.Use;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the fingerprints and the manual to the table of {@link Key}s. */
class KeyTableTest {
  private static final List<String> EVERYTHING =
      List.of(
          "jumps.rate=1",
          "jumps.size=0.1 * normal",
          "domain.lower=-9",
          "domain.boundary=absorbing",
          "nonlocal.y=x",
          "reference.value=1");

  /** Values for the keys whose form does not suggest one. */
  private static final Map<Key, String> SAMPLES =
      Map.ofEntries(
          Map.entry(Key.DIMENSION, "4"),
          Map.entry(Key.DIRECTION, "forward"),
          Map.entry(Key.UNKNOWNS, "['v']"),
          Map.entry(Key.POINTS, "[[1, 2, 3]]"),
          Map.entry(Key.NORMS, "[4]"),
          Map.entry(Key.TYPE, "euler"),
          Map.entry(Key.BOUNDARY, "reflecting"),
          Map.entry(Key.GRADIENT, "weight"),
          Map.entry(Key.SIDE, "issuer"),
          Map.entry(Key.GUIDE, "off"),
          Map.entry(Key.COLE_HOPF, "off"),
          Map.entry(Key.IMPORTANCE, "off"),
          Map.entry(Key.SAMPLING, "random"),
          Map.entry(Key.BY_PARAMETERS, "['T']"),
          Map.entry(Key.BY_TIME, "true"),
          Map.entry(Key.HESSIAN, "full"),
          Map.entry(Key.MAX_DRAWS, "1e9"));

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"CLASS", "SCHEME"})
  void aKeyEntersTheFingerprintsThatItsRoleNames(Key key) {
    List<String> settings =
        new ArrayList<>(
            key.use() == Use.CLASSIC
                ? List.of("method.levels=3")
                : key.role() == Key.Role.PREPARATION ? List.of() : EVERYTHING);
    if (List.of("events", "exercise").contains(key.section())) {
      settings = new ArrayList<>(List.of("events.times=1", "events.pay=1", "exercise.payoff=1"));
    }
    settings.add("equation.f=0");
    if (key.section().equals("sensitivities")) {
      settings.add("sensitivities.hessian=diagonal");
    }
    if (key.use() == Use.REVERTING || key.use() == Use.EULER) {
      settings.add("process.type=" + (key.use() == Use.EULER ? "euler" : "ornstein-uhlenbeck"));
    }
    CaseSpec before = new Desk(folder).first(Desk.BASE, settings.toArray(String[]::new));
    boolean whole = key.form() instanceof Form.Count || key.form() instanceof Form.Seed;
    String usual =
        key.form() instanceof Form.Flag ? "false" : whole ? "2" : key == Key.LOWER ? "-2" : "0.25";
    settings.add(key.path() + "=" + SAMPLES.getOrDefault(key, usual));
    CaseSpec after = new Desk(folder).first(Desk.BASE, settings.toArray(String[]::new));

    // Whatever states the problem must keep its samples apart from another's.
    assertThat(key.role() == Key.Role.SAMPLES)
        .isEqualTo(Keys.statesTheProblem(key.path()) || key == Key.SEED);
    assertThat(Cases.fingerprint(after)).isNotEqualTo(Cases.fingerprint(before));
    assertThat(Cases.identity(after).equals(Cases.identity(before)))
        .isEqualTo(key.role() != Key.Role.SAMPLES);
    assertThat(Fingerprints.preparation(after).equals(Fingerprints.preparation(before)))
        .isEqualTo(key.role() == Key.Role.ANSWER || key == Key.SEED);
  }

  @ParameterizedTest
  @EnumSource
  void theManualListsEachKeyUnderItsSection(Key key) throws IOException {
    String page =
        Files.readString(
            Path.of("../docs", key.section().equals("reference") ? "sweeps.md" : "jobs.md"));
    String heading = key.section().equals("events") ? "[events]" : key.section();
    int start = key.section().equals("reference") ? 0 : page.indexOf("### [" + heading + "]");
    assertThat(start).isNotNegative();
    int end = start == 0 ? page.length() : page.indexOf("\n##", start);
    assertThat(page.substring(start, end)).containsPattern("(?m)^\\| [^|]*`" + key.word() + "`");
  }
}
