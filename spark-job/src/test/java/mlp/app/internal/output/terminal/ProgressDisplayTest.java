package mlp.app.internal.output.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import mlp.app.internal.output.Runs;
import org.junit.jupiter.api.Test;

class ProgressDisplayTest {
  private double seconds;

  private String shown(boolean terminal, Consumer<ProgressDisplay> run) {
    return Runs.printed(
        err -> {
          try (var display = new ProgressDisplay(err, terminal, () -> (long) (seconds * 1e9))) {
            run.accept(display);
          }
        });
  }

  private Consumer<ProgressDisplay> at(double time, double fraction, long computed, long reused) {
    return display -> {
      seconds = time;
      display.update(fraction, computed, reused);
    };
  }

  @Test
  void terminalGetsABarWithTheTimeLeftThatIsWipedAtTheEnd() {
    String bar = "[#####...............] 25%, 2.00 million draws, about 30 s left";
    assertThat(shown(true, at(10, 0.25, 2_000_000, 0)))
        .isEqualTo(bar + "\r" + " ".repeat(bar.length()) + "\r");
  }

  @Test
  void quickRunShowsNothing() {
    assertThat(shown(true, at(0.5, 0.9, 100, 0))).isEmpty();
  }

  @Test
  void reusedDrawsDoNotCountAsSpeed() {
    assertThat(shown(false, at(10, 0.5, 100, 400)).lines())
        .containsExactly("progress: 50%, 500 draws, about 50 s left; 400 draws reused");
  }

  @Test
  void slowStartDoesNotCountAsSpeed() {
    assertThat(shown(false, at(4, 0.001, 1, 0).andThen(at(8, 0.5, 501, 0))).strip())
        .endsWith("about 5 s left");
  }

  @Test
  void logOfAnHourGetsAFewPlainLines() {
    String log =
        shown(
            false,
            display -> {
              for (int second = 0; second < 3600; second++) {
                at(second, second / 3600.0, second, 0).accept(display);
              }
            });
    assertThat(log.lines())
        .hasSizeBetween(12, 20)
        .allMatch(line -> line.matches("progress: [ -~]+"));
  }

  @Test
  void unknownFractionPromisesNoTime() {
    assertThat(shown(false, at(10, Double.NaN, 5, 0)).strip()).isEqualTo("progress: 0%, 5 draws");
  }
}
