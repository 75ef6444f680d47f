package mlp.app.internal.output.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class LogLogFitTest {
  @Test
  void fitAgreesWithLeastSquaresWorkedOut() {
    // Logarithms (0, 0), (1, 2), (2, 1): slope 1/2, residuals -1/2, 1, -1/2, and Sxx = 2.
    LogLogFit fit = new LogLogFit();
    fit.add(1, 1);
    fit.add(Math.E, Math.exp(2));
    fit.add(Math.exp(2), Math.E);
    fit.add(5, 0);
    assertThat(fit.slope()).isCloseTo(0.5, within(1e-12));
    assertThat(fit.standardError()).isCloseTo(Math.sqrt(1.5 / 2), within(1e-12));
  }

  @Test
  void slopeNeedsTwoValuesOfXAndItsErrorThreePoints() {
    LogLogFit fit = new LogLogFit();
    fit.add(3, 1);
    fit.add(3, 2);
    assertThat(fit.slope()).isNaN();

    LogLogFit line = new LogLogFit();
    line.add(1, 1);
    line.add(10, 100);
    assertThat(line.slope()).isCloseTo(2, within(1e-12));
    assertThat(line.standardError()).isNaN();
  }
}
