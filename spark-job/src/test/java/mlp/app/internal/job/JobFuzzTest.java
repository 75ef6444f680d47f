package mlp.app.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import mlp.app.internal.store.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Any input gives a job, or a refusal that starts with a place. */
class JobFuzzTest {
  private static final int TRIALS = Integer.getInteger("fuzz.trials", 500);
  private static final String PIECES = "[]{}\"'=,.;#\\\n\t -+0159eEx_@()%|−λ\u0000\uFEFF\u00A0";
  private static final List<String> VALUES =
      List.of(
          ("0~-1~2~0.5~1e308~5e-324~inf~nan~9223372036854775807~true~''~'x'~'t'~'1/0'~'😀"
               + " +'~[]~[[]]~{}~[1, 2]~[[1, 0], [0, 1]]~[1, 'a']~['v']~[{}]~{file = 1}~{file ="
               + " ''}~{file = '.'}~{file ="
               + " 't.csv'}~'t.csv'~'classic'~'euler'~'geometric'~'forward'~{levels = 2}~{from = 1,"
               + " to = 2}~{from = 1, to = 3, count = 2}~{from = 1, to = 2, step = 0}~{from ="
               + " 1e-300, to = 1e308, count = 3, scale = 'log'}~12:00:00")
              .split("~"));

  private final Random random = new Random(20);
  private final Path folder;
  private final Desk desk;
  private int accepted;

  JobFuzzTest(@TempDir Path folder) {
    this.folder = folder;
    this.desk = new Desk(folder);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String damage(String text) {
    StringBuilder damaged = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(damaged.length() + 1);
      String piece = "" + PIECES.charAt(random.nextInt(PIECES.length()));
      damaged.replace(at, at + random.nextInt(3), random.nextInt(4) == 0 ? "" : piece);
    }
    return damaged.toString();
  }

  private void survive(String input, Supplier<Workload> reader) {
    try {
      Workload work = reader.get();
      assertThat(work.settings()).containsKey("equation");
      assertThat(work.name(work.cases().size() - 1).point()).isPositive();
      accepted++;
    } catch (UserException refusal) {
      assertThat(refusal.getMessage())
          .as(input)
          .matches("(?s)(--set |the default|.*(job\\.toml|t\\.csv):).*")
          .doesNotContain("Exception");
    } catch (RuntimeException | StackOverflowError crash) {
      throw new AssertionError(input, crash);
    }
  }

  private void someWereAcceptedAndSomeNot() {
    assertThat(accepted).isBetween(TRIALS / 100, TRIALS * 99 / 100);
  }

  @Test
  void damagedJobs() throws IOException {
    String fixture;
    try (InputStream in = getClass().getResourceAsStream("/mlp/jobs/format-1.toml")) {
      fixture = new String(in.readAllBytes(), UTF_8);
    }
    for (int trial = 0; trial < TRIALS; trial++) {
      String text = damage(trial % 2 == 0 ? fixture : Desk.BASE);
      survive(text, () -> desk.read(text));
    }
    someWereAcceptedAndSomeNot();
  }

  @Test
  void anyValueUnderAnyKey() {
    desk.write("t.csv", "1,0.5\n0.5,1");
    String base = Desk.BASE.replace("= 3", "= 2");
    for (int trial = 0; trial < TRIALS; trial++) {
      String[] assignments = new String[1 + random.nextInt(2)];
      for (int i = 0; i < assignments.length; i++) {
        String key =
            random.nextInt(8) == 0 ? any(List.of("parameters.a", "cases")) : any(Keys.FIXED);
        assignments[i] = (random.nextInt(4) == 0 ? "sweep." : "") + key + "=" + any(VALUES);
      }
      survive(String.join(" ", assignments), () -> desk.read(base, assignments));
    }
    someWereAcceptedAndSomeNot();
  }

  @Test
  void damagedTables() throws IOException {
    List<List<String>> uses =
        List.of(
            List.of("at.points=t.csv", "id,x1,x2,x3\n1,0.5,2,3\n2,4,5,6e-1"),
            List.of("at.x={file = 't.csv'}", "0,5\n1,5\n2,5"),
            List.of("process.sigma={file = 't.csv'}", "1;0;0\n0,5;1;0\n0;0;1"),
            List.of("sweep.cases=t.csv", "label,a,g\n\"p, q\",1.5,x[1]\nr,2,\"min(x)\""));
    for (int trial = 0; trial < TRIALS; trial++) {
      List<String> use = any(uses);
      String text = damage(use.get(1));
      byte[] bytes = text.getBytes(UTF_8);
      if (trial % 10 == 0) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Files.write(folder.resolve("t.csv"), bytes);
      survive(text, () -> desk.read(Desk.BASE, use.get(0)));
    }
    someWereAcceptedAndSomeNot();
  }
}
